package emu.internal.loader.dwarf;

/** The addresses that an entry covers (2.17). */
final class Ranges {
  private static final int END_OF_LIST = 0;
  private static final int BASE_ADDRESSX = 1;
  private static final int STARTX_ENDX = 2;
  private static final int STARTX_LENGTH = 3;
  private static final int OFFSET_PAIR = 4;
  private static final int BASE_ADDRESS = 5;
  private static final int START_END = 6;
  private static final int START_LENGTH = 7;

  private Ranges() {}

  static boolean cover(Entry entry, long address) {
    if (entry.has(Attribute.RANGES)) {
      return entry.unit.version >= 5 ? inList(entry, address) : inOldList(entry, address);
    } else if (!entry.has(Attribute.HIGH_PC)) {
      return false;
    }
    long low = entry.address(Attribute.LOW_PC);
    boolean isLength = Form.isConstant(entry.form(Attribute.HIGH_PC));
    long high =
        isLength ? low + entry.number(Attribute.HIGH_PC, 0) : entry.address(Attribute.HIGH_PC);
    return contains(low, high, address);
  }

  /** The linker leaves the code that it dropped at address 0, so a range from there is void. */
  static boolean contains(long low, long high, long address) {
    return low != 0
        && Long.compareUnsigned(low, address) <= 0
        && Long.compareUnsigned(address, high) < 0;
  }

  /** Up to version 4: pairs of offsets from a base, which a pair that starts with -1 changes. */
  private static boolean inOldList(Entry entry, long address) {
    Cursor in = entry.unit.sections.open(".debug_ranges", entry.number(Attribute.RANGES, 0));
    long base = entry.unit.root.address(Attribute.LOW_PC);
    while (true) {
      long low = in.unsigned(Form.ADDRESS_BYTES);
      long high = in.unsigned(Form.ADDRESS_BYTES);
      if (low == 0 && high == 0) {
        return false;
      } else if (low == -1) {
        base = high;
      } else if (contains(base + low, base + high, address)) {
        return true;
      }
    }
  }

  private static boolean inList(Entry entry, long address) {
    Unit unit = entry.unit;
    long position = entry.number(Attribute.RANGES, 0);
    if (entry.form(Attribute.RANGES) == Form.RNGLISTX) {
      position =
          unit.root.number(Attribute.RNGLISTS_BASE, 0)
              + unit.indexedOffset(".debug_rnglists", Attribute.RNGLISTS_BASE, position);
    }
    Cursor in = unit.sections.open(".debug_rnglists", position);
    long base = unit.root.address(Attribute.LOW_PC);
    for (int kind = in.u8(); kind != END_OF_LIST; kind = in.u8()) {
      long low =
          switch (kind) {
            case BASE_ADDRESSX, STARTX_ENDX, STARTX_LENGTH -> unit.indexedAddress(in.uleb());
            case BASE_ADDRESS, START_END, START_LENGTH -> in.unsigned(Form.ADDRESS_BYTES);
            case OFFSET_PAIR -> base + in.uleb();
            default -> throw new MalformedException("unknown kind of range");
          };
      if (kind == BASE_ADDRESSX || kind == BASE_ADDRESS) {
        base = low;
        continue;
      }
      long high =
          switch (kind) {
            case STARTX_ENDX -> unit.indexedAddress(in.uleb());
            case START_END -> in.unsigned(Form.ADDRESS_BYTES);
            case OFFSET_PAIR -> base + in.uleb();
            default -> low + in.uleb();
          };
      if (contains(low, high, address)) {
        return true;
      }
    }
    return false;
  }
}
