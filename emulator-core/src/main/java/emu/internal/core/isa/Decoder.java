package emu.internal.core.isa;

import java.util.ArrayList;
import java.util.List;

/** Turns instruction bits into an {@link Instruction}, by looking them up in {@link Op}. */
public final class Decoder {
  private static final Op[][] BY_OPCODE = groupByOpcode();

  private Decoder() {}

  /** The length in bytes of the instruction that starts with these bits. */
  public static int length(int bits) {
    return (bits & 3) == 3 ? 4 : 2;
  }

  /** Decodes an instruction. The upper half is ignored if the lower is a compressed instruction. */
  public static Instruction decode(int fetched) {
    int bits = length(fetched) == 4 ? fetched : fetched & 0xffff;
    int word = length(fetched) == 4 ? fetched : Compressed.expand(bits);
    for (Op op : BY_OPCODE[word >> 2 & 31]) {
      Format format = op.format;
      if ((word & format.mask) == op.match) {
        int rd = register(format.operands.charAt(0), word >> 7);
        int rs1 = register(format.operands.charAt(1), word >> 15);
        int rs2 = register(format.operands.charAt(2), word >> 20);
        return new Instruction(
            op, rd == 0 ? Registers.DISCARD : rd, rs1, rs2, immediate(format, word), bits);
      }
    }
    return new Instruction(Op.ILLEGAL, Registers.DISCARD, 0, 0, 0, bits);
  }

  private static int register(char bank, int field) {
    return bank == '-' ? 0 : (field & 31) + (bank == 'f' ? Registers.F0 : 0);
  }

  private static int immediate(Format format, int word) {
    return switch (format) {
      case IMMEDIATE, JUMP_REGISTER, LOAD, FLOAT_LOAD -> word >> 20;
      case SHIFT, SHIFT_WORD -> word >> 20 & 63;
      case CSR, CSR_IMMEDIATE, FENCE -> word >>> 20;
      case STORE, FLOAT_STORE -> word >> 25 << 5 | (word >> 7 & 31);
      case UPPER -> word & 0xfffff000;
      case BRANCH ->
          word >> 31 << 12 | (word << 4 & 0x800) | (word >> 20 & 0x7e0) | (word >> 7 & 0x1e);
      case JUMP -> word >> 31 << 20 | (word & 0xff000) | (word >> 9 & 0x800) | (word >> 20 & 0x7fe);
      default -> format.rounds() ? word >> 12 & 7 : 0;
    };
  }

  private static Op[][] groupByOpcode() {
    List<List<Op>> groups = new ArrayList<>();
    for (int opcode = 0; opcode < 32; opcode++) {
      groups.add(new ArrayList<>());
    }
    for (Op op : Op.values()) {
      if (op != Op.ILLEGAL) {
        groups.get(op.match >> 2 & 31).add(op);
      }
    }
    Op[][] table = new Op[groups.size()][];
    for (int opcode = 0; opcode < table.length; opcode++) {
      table[opcode] = groups.get(opcode).toArray(new Op[0]);
    }
    return table;
  }
}
