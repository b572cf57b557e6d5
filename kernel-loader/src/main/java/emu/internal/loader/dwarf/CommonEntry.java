package emu.internal.loader.dwarf;

/** A CIE: what the frame descriptions of many functions have in common (6.4.1). */
final class CommonEntry {
  private static final int PE_PC_RELATIVE = 0x10;

  final long position;
  final long codeAlignment;
  final long dataAlignment;
  final long returnRegister;

  /** Whether each description has data, of a stated length, before its instructions. */
  final boolean augmented;

  private final Cursor instructions;

  /** How addresses are stored. Only {@code .eh_frame} varies this (LSB Core, section 10.5). */
  private int encoding;

  CommonEntry(Cursor section, long position) {
    this.position = position;
    Cursor in = section.at(position).takeRecord();
    in.offset(); // The mark that tells this from a description.
    int version = in.u8();
    String augmentation = in.string();
    augmented = augmentation.startsWith("z");
    if (version < 1 || version > 4 || (!augmented && !augmentation.isEmpty())) {
      throw new MalformedException("unsupported call-frame data");
    }
    in.skip(version == 4 ? 2 : 0); // The sizes of an address and a segment selector.
    codeAlignment = in.uleb();
    dataAlignment = in.sleb();
    returnRegister = version == 1 ? in.u8() : in.uleb();
    if (augmented) {
      Cursor data = in.take(in.uleb());
      for (int i = 1; i < augmentation.length(); i++) {
        switch (augmentation.charAt(i)) {
          case 'R' -> encoding = data.u8();
          case 'L' -> data.skip(1);
          case 'P' -> readNumber(data, data.u8());
          default -> {}
        }
      }
    }
    instructions = in;
  }

  Cursor initialInstructions() {
    return instructions.at(instructions.position());
  }

  long readAddress(Cursor in) {
    long here = in.address();
    long value = readLength(in);
    return (encoding & 0x70) == PE_PC_RELATIVE && value != 0 ? here + value : value;
  }

  long readLength(Cursor in) {
    return readNumber(in, encoding);
  }

  private static long readNumber(Cursor in, int encoding) {
    return switch (encoding & 0xf) {
      case 0x0, 0x4, 0xc -> in.unsigned(8);
      case 0x1 -> in.uleb();
      case 0x2 -> in.unsigned(2);
      case 0x3 -> in.unsigned(4);
      case 0x9 -> in.sleb();
      case 0xa -> in.signed(2);
      case 0xb -> in.signed(4);
      default -> throw new MalformedException("unknown pointer encoding");
    };
  }
}
