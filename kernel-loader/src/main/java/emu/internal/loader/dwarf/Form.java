package emu.internal.loader.dwarf;

/** The ways in which an attribute's value is stored (7.5.6). */
final class Form {
  static final int ADDR = 0x01;
  static final int BLOCK2 = 0x03;
  static final int BLOCK4 = 0x04;
  static final int DATA2 = 0x05;
  static final int DATA4 = 0x06;
  static final int DATA8 = 0x07;
  static final int STRING = 0x08;
  static final int BLOCK = 0x09;
  static final int BLOCK1 = 0x0a;
  static final int DATA1 = 0x0b;
  static final int FLAG = 0x0c;
  static final int SDATA = 0x0d;
  static final int STRP = 0x0e;
  static final int UDATA = 0x0f;
  static final int REF_ADDR = 0x10;
  static final int REF1 = 0x11;
  static final int REF2 = 0x12;
  static final int REF4 = 0x13;
  static final int REF8 = 0x14;
  static final int REF_UDATA = 0x15;
  static final int INDIRECT = 0x16;
  static final int SEC_OFFSET = 0x17;
  static final int EXPRLOC = 0x18;
  static final int FLAG_PRESENT = 0x19;
  static final int STRX = 0x1a;
  static final int ADDRX = 0x1b;
  static final int REF_SUP4 = 0x1c;
  static final int STRP_SUP = 0x1d;
  static final int DATA16 = 0x1e;
  static final int LINE_STRP = 0x1f;
  static final int REF_SIG8 = 0x20;
  static final int IMPLICIT_CONST = 0x21;
  static final int LOCLISTX = 0x22;
  static final int RNGLISTX = 0x23;
  static final int REF_SUP8 = 0x24;
  static final int STRX1 = 0x25;
  static final int STRX2 = 0x26;
  static final int STRX3 = 0x27;
  static final int STRX4 = 0x28;
  static final int ADDRX1 = 0x29;
  static final int ADDRX2 = 0x2a;
  static final int ADDRX3 = 0x2b;
  static final int ADDRX4 = 0x2c;

  /** Only RV64 kernels are loaded. */
  static final int ADDRESS_BYTES = 8;

  private Form() {}

  /** Reads a value. That of a block or an inline string is the position of its first byte. */
  static long read(Cursor in, int form, int version) {
    return switch (form) {
      case FLAG_PRESENT -> 1;
      case DATA1, FLAG, REF1, STRX1, ADDRX1 -> in.u8();
      case DATA2, REF2, STRX2, ADDRX2 -> in.unsigned(2);
      case STRX3, ADDRX3 -> in.unsigned(3);
      case DATA4, REF4, REF_SUP4, STRX4, ADDRX4 -> in.unsigned(4);
      case ADDR, DATA8, REF8, REF_SIG8, REF_SUP8 -> in.unsigned(8);
      case UDATA, REF_UDATA, STRX, ADDRX, LOCLISTX, RNGLISTX -> in.uleb();
      case SDATA -> in.sleb();
      case STRP, LINE_STRP, STRP_SUP, SEC_OFFSET -> in.offset();
      case REF_ADDR -> version == 2 ? in.unsigned(ADDRESS_BYTES) : in.offset();
      case BLOCK1 -> in.take(in.u8()).position();
      case BLOCK2 -> in.take(in.unsigned(2)).position();
      case BLOCK4 -> in.take(in.unsigned(4)).position();
      case BLOCK, EXPRLOC -> in.take(in.uleb()).position();
      case DATA16 -> in.take(16).position();
      case STRING -> {
        int start = in.position();
        in.skipString();
        yield start;
      }
      default -> throw new MalformedException("unknown form");
    };
  }

  /** The text of a value that {@link #read} took from {@code from}. */
  static String string(Sections sections, Cursor from, int form, long value) {
    return switch (form) {
      case STRING -> from.at(value).string();
      case STRP -> sections.open(".debug_str", value).string();
      case LINE_STRP -> sections.open(".debug_line_str", value).string();
      default -> "";
    };
  }

  static boolean isConstant(int form) {
    return switch (form) {
      case DATA1, DATA2, DATA4, DATA8, SDATA, UDATA, IMPLICIT_CONST -> true;
      default -> false;
    };
  }

  static boolean isStringIndex(int form) {
    return form == STRX || (form >= STRX1 && form <= STRX4);
  }

  static boolean isUnitReference(int form) {
    return form >= REF1 && form <= REF_UDATA;
  }
}
