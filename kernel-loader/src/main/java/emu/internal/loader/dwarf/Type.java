package emu.internal.loader.dwarf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A C type, with typedefs and qualifiers seen through. Its parts are read on demand. */
public final class Type {
  /** What sort of type it is. */
  public enum Kind {
    VOID,
    /** Characters, booleans and enumerations too. */
    INTEGER,
    FLOAT,
    POINTER,
    STRUCT,
    UNION,
    ARRAY,
    FUNCTION,
    /** Unreadable, or not a type of C. */
    UNKNOWN
  }

  static final Type VOID = new Type(Kind.VOID, "void", 0, false, null);
  static final Type UNKNOWN = new Type(Kind.UNKNOWN, "", 0, false, null);

  private final Kind kind;
  private final String name;
  private final long size;
  private final boolean signed;
  private final @Nullable Entry entry;

  Type(Kind kind, String name, long size, boolean signed, @Nullable Entry entry) {
    this.kind = kind;
    this.name = name;
    this.size = size;
    this.signed = signed;
    this.entry = entry;
  }

  /** What sort of type it is. */
  public Kind kind() {
    return kind;
  }

  /** Its own name ({@code Page}, {@code long int}), or else that of its typedef, or else empty. */
  public String name() {
    return name;
  }

  /** What {@code sizeof} gives; 0 for a function, or a struct that is nowhere defined. */
  public long size() {
    return size;
  }

  /** Whether it is a signed integer. */
  public boolean isSigned() {
    return signed;
  }

  /** What a pointer points to, an array holds or a function returns; otherwise void. */
  public Type target() {
    boolean hasTarget = kind == Kind.POINTER || kind == Kind.ARRAY || kind == Kind.FUNCTION;
    return hasTarget ? Types.ask(entry, Types::typeOf, UNKNOWN) : VOID;
  }

  /** The fields of a struct or union, in order, with those of anonymous ones among them. */
  public List<Member> members() {
    return Types.ask(entry, Types::membersOf, List.of());
  }

  /** The field with this name, if there is one. */
  public @Nullable Member member(String memberName) {
    return members().stream().filter(m -> m.name().equals(memberName)).findFirst().orElse(null);
  }

  /** The named parameters of a function. */
  public List<Type> parameters() {
    return Types.ask(entry, Types::parametersOf, List.of());
  }

  /** Whether a function takes {@code ...}. */
  public boolean isVariadic() {
    return Types.ask(entry, Types::isVariadic, false);
  }

  @Override
  public String toString() {
    return kind + (name.isEmpty() ? "" : " " + name) + " of " + size + " bytes";
  }
}
