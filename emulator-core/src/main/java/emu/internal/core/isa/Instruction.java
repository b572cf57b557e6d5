package emu.internal.core.isa;

/** A decoded instruction. A compressed one appears as the base instruction that it stands for. */
public final class Instruction {
  /** The rounding-mode field that defers to {@code frm}. */
  public static final int DYNAMIC_ROUNDING = 7;

  public final Op op;

  /**
   * An index into {@link Registers}: {@link Registers#DISCARD} for x0, or if nothing is written.
   */
  public final byte rd;

  /** An index into {@link Registers}: x0 if the instruction has no such operand. */
  public final byte rs1;

  public final byte rs2;

  /** 2 or 4 bytes. */
  public final byte length;

  /**
   * The immediate, offset, shift amount or CSR number; or the rounding mode, if the format rounds.
   */
  public final int imm;

  /** The instruction as it stands in memory. */
  public final int bits;

  Instruction(Op op, int rd, int rs1, int rs2, int imm, int bits) {
    this.op = op;
    this.rd = (byte) rd;
    this.rs1 = (byte) rs1;
    this.rs2 = (byte) rs2;
    this.length = (byte) Decoder.length(bits);
    this.imm = imm;
    this.bits = bits;
  }

  /** The addend of a fused multiply-add. */
  public int rs3() {
    return Registers.F0 + (bits >>> 27);
  }

  /** The rs1 field as a number, which is the operand of CSRRWI, CSRRSI and CSRRCI. */
  public int csrImmediate() {
    return bits >> 15 & 31;
  }

  /** CSRRS and CSRRC do not write when the rs1 field is zero, and so may read a read-only CSR. */
  public boolean writesCsr() {
    return op == Op.CSRRW || op == Op.CSRRWI || csrImmediate() != 0;
  }
}
