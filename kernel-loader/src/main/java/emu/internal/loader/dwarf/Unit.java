package emu.internal.loader.dwarf;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one source file contributes to {@code .debug_info} (7.5.1). */
final class Unit {
  private static final int UT_COMPILE = 1;
  private static final int UT_PARTIAL = 3;

  final Units owner;
  final Sections sections;
  final int start;
  final int version;
  final Cursor bytes;
  final Entry root;
  private final Map<Long, Abbreviation> abbreviations;

  /** Reads the header and the root from {@code in}, which has passed the unit's length. */
  Unit(Units owner, Sections sections, int start, Cursor in) {
    this.owner = owner;
    this.sections = sections;
    this.start = start;
    this.bytes = in;
    version = (int) in.unsigned(2);
    int type = version >= 5 ? in.u8() : UT_COMPILE;
    int addressBytes;
    long table;
    if (version >= 5) {
      addressBytes = in.u8();
      table = in.offset();
    } else {
      table = in.offset();
      addressBytes = in.u8();
    }
    if (version < 2
        || version > 5
        || addressBytes != Form.ADDRESS_BYTES
        || (type != UT_COMPILE && type != UT_PARTIAL)) {
      throw new MalformedException("unsupported unit");
    }
    abbreviations = Abbreviation.readTable(sections, table);
    root = entryAt(in.position());
  }

  /** Reads an entry; null for the zero that ends a list of children. */
  @Nullable Entry read(Cursor in) {
    long code = in.uleb();
    if (code == 0) {
      return null;
    }
    Abbreviation shape = abbreviations.get(code);
    if (shape == null) {
      throw new MalformedException("unknown abbreviation");
    }
    return new Entry(this, shape, in);
  }

  Entry entryAt(long position) {
    Entry entry = position < start ? null : read(bytes.at(position));
    if (entry == null) {
      throw new MalformedException("reference to no entry");
    }
    return entry;
  }

  /** An element of this unit's part of {@code .debug_addr} (7.27). */
  long indexedAddress(long index) {
    long position = root.number(Attribute.ADDR_BASE, 0) + index * Form.ADDRESS_BYTES;
    return sections.open(".debug_addr", position).unsigned(Form.ADDRESS_BYTES);
  }

  /** An element of a table of offsets, whose start an attribute of the root gives (7.26, 7.28). */
  long indexedOffset(String section, int baseAttribute, long index) {
    int width = bytes.offsetBytes();
    return sections.open(section, root.number(baseAttribute, 0) + index * width).unsigned(width);
  }
}
