package emu.internal.core.isa;

/**
 * Builds instruction bits from a row of {@link Op} and operands. Registers are numbers, 0 to 31.
 */
public final class Encoder {
  private Encoder() {}

  public static int register(Op op, int rd, int rs1, int rs2) {
    return op.match | rd << 7 | rs1 << 15 | rs2 << 20;
  }

  /** Also for shifts, loads, JALR and CSR instructions. */
  public static int immediate(Op op, int rd, int rs1, int imm) {
    return op.match | rd << 7 | rs1 << 15 | imm << 20;
  }

  public static int store(Op op, int source, int base, int offset) {
    return op.match | (offset & 31) << 7 | base << 15 | source << 20 | offset >> 5 << 25;
  }

  public static int branch(Op op, int rs1, int rs2, int offset) {
    int low = (offset & 0x1e) << 7 | (offset & 0x800) >> 4;
    return op.match | low | rs1 << 15 | rs2 << 20 | (offset & 0x7e0) << 20 | offset >> 12 << 31;
  }

  /** LUI or AUIPC; the low twelve bits of the value are dropped. */
  public static int upper(Op op, int rd, int value) {
    return op.match | rd << 7 | (value & 0xfffff000);
  }

  public static int jump(int rd, int offset) {
    int middle = (offset & 0xff000) | (offset & 0x800) << 9 | (offset & 0x7fe) << 20;
    return Op.JAL.match | rd << 7 | middle | offset >> 20 << 31;
  }
}
