package emu.internal.core.isa;

import static emu.internal.core.isa.Encoder.branch;
import static emu.internal.core.isa.Encoder.immediate;
import static emu.internal.core.isa.Encoder.register;
import static emu.internal.core.isa.Encoder.store;
import static emu.internal.core.isa.Registers.RA;
import static emu.internal.core.isa.Registers.SP;

/** The C extension: each 16-bit instruction is shorthand for one 32-bit instruction. */
final class Compressed {
  /** What reserved encodings expand to; it matches no row. */
  private static final int ILLEGAL = 0;

  private Compressed() {}

  static int expand(int c) {
    return switch (c & 3) {
      case 0 -> quadrant0(c);
      case 1 -> quadrant1(c);
      default -> quadrant2(c);
    };
  }

  private static int quadrant0(int c) {
    int data = shortRegister(c, 2);
    int base = shortRegister(c, 7);
    int wordOffset = bits(c, 12, 10, 3) | bits(c, 6, 6, 2) | bits(c, 5, 5, 6);
    int doubleOffset = bits(c, 12, 10, 3) | bits(c, 6, 5, 6);
    return switch (c >> 13) {
      case 0 -> {
        int imm = bits(c, 12, 11, 4) | bits(c, 10, 7, 6) | bits(c, 6, 6, 2) | bits(c, 5, 5, 3);
        yield imm == 0 ? ILLEGAL : immediate(Op.ADDI, data, SP, imm);
      }
      case 1 -> immediate(Op.FLD, data, base, doubleOffset);
      case 2 -> immediate(Op.LW, data, base, wordOffset);
      case 3 -> immediate(Op.LD, data, base, doubleOffset);
      case 5 -> store(Op.FSD, data, base, doubleOffset);
      case 6 -> store(Op.SW, data, base, wordOffset);
      case 7 -> store(Op.SD, data, base, doubleOffset);
      default -> ILLEGAL;
    };
  }

  private static int quadrant1(int c) {
    int rd = bits(c, 11, 7, 0);
    int imm = sign(c, 5) | bits(c, 6, 2, 0);
    return switch (c >> 13) {
      case 0 -> immediate(Op.ADDI, rd, rd, imm);
      case 1 -> rd == 0 ? ILLEGAL : immediate(Op.ADDIW, rd, rd, imm);
      case 2 -> immediate(Op.ADDI, rd, 0, imm);
      case 3 -> {
        if (imm == 0) {
          yield ILLEGAL;
        }
        int low = bits(c, 6, 6, 4) | bits(c, 5, 5, 6) | bits(c, 4, 3, 7) | bits(c, 2, 2, 5);
        yield rd == SP
            ? immediate(Op.ADDI, SP, SP, sign(c, 9) | low)
            : Encoder.upper(Op.LUI, rd, imm << 12);
      }
      case 4 -> arithmetic(c, imm);
      case 5 -> {
        int high = sign(c, 11) | bits(c, 11, 11, 4) | bits(c, 10, 9, 8) | bits(c, 8, 8, 10);
        int low = bits(c, 7, 7, 6) | bits(c, 6, 6, 7) | bits(c, 5, 3, 1) | bits(c, 2, 2, 5);
        yield Encoder.jump(0, high | low);
      }
      default -> {
        int high = sign(c, 8) | bits(c, 11, 10, 3);
        int low = bits(c, 6, 5, 6) | bits(c, 4, 3, 1) | bits(c, 2, 2, 5);
        yield branch(c >> 13 == 6 ? Op.BEQ : Op.BNE, shortRegister(c, 7), 0, high | low);
      }
    };
  }

  private static int arithmetic(int c, int imm) {
    int rd = shortRegister(c, 7);
    int rs2 = shortRegister(c, 2);
    return switch (bits(c, 11, 10, 0)) {
      case 0 -> immediate(Op.SRLI, rd, rd, imm & 63);
      case 1 -> immediate(Op.SRAI, rd, rd, imm & 63);
      case 2 -> immediate(Op.ANDI, rd, rd, imm);
      default ->
          switch (bits(c, 12, 12, 2) | bits(c, 6, 5, 0)) {
            case 0 -> register(Op.SUB, rd, rd, rs2);
            case 1 -> register(Op.XOR, rd, rd, rs2);
            case 2 -> register(Op.OR, rd, rd, rs2);
            case 3 -> register(Op.AND, rd, rd, rs2);
            case 4 -> register(Op.SUBW, rd, rd, rs2);
            case 5 -> register(Op.ADDW, rd, rd, rs2);
            default -> ILLEGAL;
          };
    };
  }

  private static int quadrant2(int c) {
    int rd = bits(c, 11, 7, 0);
    int rs2 = bits(c, 6, 2, 0);
    int top = bits(c, 12, 12, 5);
    int loadOffset = top | bits(c, 6, 5, 3) | bits(c, 4, 2, 6);
    int storeOffset = bits(c, 12, 10, 3) | bits(c, 9, 7, 6);
    return switch (c >> 13) {
      case 0 -> immediate(Op.SLLI, rd, rd, top | rs2);
      case 1 -> immediate(Op.FLD, rd, SP, loadOffset);
      case 2 ->
          rd == 0 ? ILLEGAL : immediate(Op.LW, rd, SP, top | bits(c, 6, 4, 2) | bits(c, 3, 2, 6));
      case 3 -> rd == 0 ? ILLEGAL : immediate(Op.LD, rd, SP, loadOffset);
      case 4 -> {
        if (rs2 != 0) {
          yield register(Op.ADD, rd, top == 0 ? 0 : rd, rs2);
        }
        if (rd != 0) {
          yield immediate(Op.JALR, top == 0 ? 0 : RA, rd, 0);
        }
        yield top == 0 ? ILLEGAL : Op.EBREAK.match;
      }
      case 5 -> store(Op.FSD, rs2, SP, storeOffset);
      case 6 -> store(Op.SW, rs2, SP, bits(c, 12, 9, 2) | bits(c, 8, 7, 6));
      default -> store(Op.SD, rs2, SP, storeOffset);
    };
  }

  /** A three-bit field names one of x8 to x15. */
  private static int shortRegister(int c, int low) {
    return 8 + (c >> low & 7);
  }

  /** Bits {@code high} to {@code low} of the instruction, moved to start at bit {@code to}. */
  private static int bits(int c, int high, int low, int to) {
    return (c >> low & ((2 << (high - low)) - 1)) << to;
  }

  /** Bit 12 is always the sign; this extends it from bit {@code to} upwards. */
  private static int sign(int c, int to) {
    return -(c >> 12 & 1) << to;
  }
}
