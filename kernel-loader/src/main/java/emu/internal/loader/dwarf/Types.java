package emu.internal.loader.dwarf;

import emu.internal.loader.dwarf.Type.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns entries into {@link Type}s (chapter 5). */
final class Types {
  private static final int ATE_COMPLEX_FLOAT = 3;
  private static final int ATE_FLOAT = 4;
  private static final int ATE_SIGNED = 5;
  private static final int ATE_SIGNED_CHAR = 6;
  private static final int OP_PLUS_UCONST = 0x23;

  /** Bounds chains of typedefs, arrays and anonymous members, which bad data makes circular. */
  private static final int MAX_DEPTH = 32;

  private Types() {}

  /** Answers a later question about a type, under the same lock and allowance as any other. */
  static <T> T ask(@Nullable Entry entry, Function<Entry, T> question, T otherwise) {
    if (entry == null) {
      return otherwise;
    }
    synchronized (entry.unit.sections) {
      entry.unit.sections.beginQuestion();
      try {
        return question.apply(entry);
      } catch (MalformedException e) {
        return otherwise;
      }
    }
  }

  /** The type of a variable, member or parameter, or the one that a type is derived from. */
  static Type typeOf(Entry entry) {
    return describe(entry.follow(Attribute.TYPE), "", 0);
  }

  static Type describe(Entry entry) {
    return describe(entry, "", 0);
  }

  /** Scores the entries that could define {@code struct NAME}. */
  static int definesStruct(Entry entry) {
    return isComposite(entry) && !entry.flag(Attribute.DECLARATION) ? 1 : -1;
  }

  private static Type describe(@Nullable Entry entry, String alias, int depth) {
    if (entry == null) {
      return Type.VOID;
    }
    checkDepth(depth);
    entry.payToKeep();
    String own = entry.name();
    String name = own.isEmpty() ? alias : own;
    long size = Math.max(entry.constant(Attribute.BYTE_SIZE, 0), 0);
    return switch (entry.tag()) {
      case Tag.TYPEDEF, Tag.CONST_TYPE, Tag.VOLATILE_TYPE, Tag.RESTRICT_TYPE, Tag.ATOMIC_TYPE ->
          describe(entry.follow(Attribute.TYPE), name, depth + 1);
      case Tag.BASE_TYPE, Tag.ENUMERATION_TYPE -> number(entry, name, size);
      case Tag.POINTER_TYPE, Tag.REFERENCE_TYPE ->
          new Type(Kind.POINTER, name, Form.ADDRESS_BYTES, false, entry);
      case Tag.STRUCTURE_TYPE, Tag.CLASS_TYPE, Tag.UNION_TYPE -> composite(entry, name);
      case Tag.ARRAY_TYPE -> new Type(Kind.ARRAY, name, arraySize(entry, depth), false, entry);
      case Tag.SUBROUTINE_TYPE, Tag.SUBPROGRAM -> new Type(Kind.FUNCTION, name, 0, false, entry);
      default -> Type.UNKNOWN;
    };
  }

  private static Type number(Entry entry, String name, long size) {
    long encoding = entry.constant(Attribute.ENCODING, 0);
    Kind kind = encoding == ATE_FLOAT || encoding == ATE_COMPLEX_FLOAT ? Kind.FLOAT : Kind.INTEGER;
    return new Type(kind, name, size, encoding == ATE_SIGNED || encoding == ATE_SIGNED_CHAR, null);
  }

  /** A file that only declares a struct leaves its definition to another. */
  private static Type composite(Entry entry, String name) {
    Entry found =
        entry.flag(Attribute.DECLARATION)
            ? entry.unit.owner.best(name, Types::definesStruct)
            : null;
    Entry definition = found != null ? found : entry;
    long size = Math.max(definition.constant(Attribute.BYTE_SIZE, 0), 0);
    Kind kind = definition.tag() == Tag.UNION_TYPE ? Kind.UNION : Kind.STRUCT;
    return new Type(kind, name, size, false, definition);
  }

  private static long arraySize(Entry array, int depth) {
    long size = describe(array.follow(Attribute.TYPE), "", depth + 1).size();
    for (Entry range : children(array, Tag.SUBRANGE_TYPE)) {
      size *= range.constant(Attribute.COUNT, range.constant(Attribute.UPPER_BOUND, -1) + 1);
    }
    return Math.max(size, 0);
  }

  static List<Member> membersOf(Entry struct) {
    List<Member> members = new ArrayList<>();
    addMembers(struct, 0, members, 0);
    return members;
  }

  private static void addMembers(Entry struct, long base, List<Member> members, int depth) {
    checkDepth(depth);
    for (Entry field : children(struct, Tag.MEMBER)) {
      String name = field.name();
      long offset = base + byteOffset(field);
      Entry declared = field.follow(Attribute.TYPE);
      if (name.isEmpty() && declared != null && isComposite(declared)) {
        addMembers(declared, offset, members, depth + 1);
      } else {
        members.add(member(field, name, offset, describe(declared, "", 0)));
      }
    }
  }

  private static Member member(Entry field, String name, long offset, Type type) {
    int bits = (int) field.constant(Attribute.BIT_SIZE, 0);
    if (bits <= 0) {
      return new Member(name, offset, type.size(), type, 0, 0);
    }
    long first = field.constant(Attribute.DATA_BIT_OFFSET, 0);
    if (field.has(Attribute.BIT_OFFSET)) {
      // The older form counts down from the top of a storage unit.
      long unitBits = 8 * field.constant(Attribute.BYTE_SIZE, type.size());
      first = unitBits - field.constant(Attribute.BIT_OFFSET, 0) - bits;
    }
    int bitOffset = (int) (first & 7);
    return new Member(
        name, offset + (first >> 3), (7L + bitOffset + bits) / 8, type, bitOffset, bits);
  }

  /** A constant, or in version 2 an expression that adds one to the struct's address (5.7.6). */
  private static long byteOffset(Entry field) {
    int form = field.form(Attribute.DATA_MEMBER_LOCATION);
    long value = field.number(Attribute.DATA_MEMBER_LOCATION, 0);
    if (form == 0 || Form.isConstant(form)) {
      return value;
    }
    Cursor expression = field.unit.bytes.at(value);
    if (expression.u8() != OP_PLUS_UCONST) {
      throw new MalformedException("a member's offset is not constant");
    }
    return expression.uleb();
  }

  static List<Type> parametersOf(Entry function) {
    return children(function, Tag.FORMAL_PARAMETER).stream().map(p -> typeOf(p.origin())).toList();
  }

  static boolean isVariadic(Entry function) {
    return !children(function, Tag.UNSPECIFIED_PARAMETERS).isEmpty();
  }

  private static List<Entry> children(Entry parent, int tag) {
    List<Entry> children = new ArrayList<>();
    Walk walk = new Walk(parent);
    for (Entry child = walk.next(); child != null; child = walk.next()) {
      if (child.tag() == tag) {
        child.payToKeep();
        children.add(child);
      }
    }
    return children;
  }

  private static boolean isComposite(Entry entry) {
    int tag = entry.tag();
    return tag == Tag.STRUCTURE_TYPE || tag == Tag.CLASS_TYPE || tag == Tag.UNION_TYPE;
  }

  private static void checkDepth(int depth) {
    if (depth > MAX_DEPTH) {
      throw new MalformedException("types nested too deeply");
    }
  }
}
