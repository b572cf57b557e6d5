package emu.internal.core.isa;

/** The shape of an instruction: which bits identify it, and what its operands are. */
public enum Format {
  REGISTER(0xfe00707f, "xxx"),
  IMMEDIATE(0x0000707f, "xx-"),
  SHIFT(0xfc00707f, "xx-"),
  SHIFT_WORD(0xfe00707f, "xx-"),
  UNARY(0xfff0707f, "xx-"),
  UPPER(0x0000007f, "x--"),
  JUMP(0x0000007f, "x--"),
  JUMP_REGISTER(0x0000707f, "xx-"),
  BRANCH(0x0000707f, "-xx"),
  LOAD(0x0000707f, "xx-"),
  STORE(0x0000707f, "-xx"),
  FENCE(0x0000707f, "---"),
  SYSTEM(0xffffffff, "---"),
  TLB_FENCE(0xfe007fff, "-xx"),
  CSR(0x0000707f, "xx-"),
  CSR_IMMEDIATE(0x0000707f, "x--"),
  LOAD_RESERVED(0xf9f0707f, "xx-"),
  ATOMIC(0xf800707f, "xxx"),
  FLOAT_LOAD(0x0000707f, "fx-"),
  FLOAT_STORE(0x0000707f, "-xf"),
  FLOAT_FUSED(0x0600007f, "fff"),
  FLOAT_ROUNDED(0xfe00007f, "fff"),
  FLOAT_EXACT(0xfe00707f, "fff"),
  FLOAT_COMPARE(0xfe00707f, "xff"),
  FLOAT_UNARY(0xfff0007f, "ff-"),
  FLOAT_TO_INTEGER(0xfff0007f, "xf-"),
  FLOAT_FROM_INTEGER(0xfff0007f, "fx-"),
  FLOAT_MOVE_OUT(0xfff0707f, "xf-"),
  FLOAT_MOVE_IN(0xfff0707f, "fx-");

  private static final int FUNCT3 = 0x7000;

  /** The bits that identify an instruction of this format; the others are operands. */
  public final int mask;

  /** For rd, rs1 and rs2 in turn: x for an integer register, f for a float one, - for none. */
  public final String operands;

  public final boolean isFloat;

  Format(int mask, String operands) {
    this.mask = mask;
    this.operands = operands;
    this.isFloat = operands.indexOf('f') >= 0;
  }

  /** Whether the funct3 field holds a rounding mode. */
  public boolean rounds() {
    return isFloat && (mask & FUNCT3) == 0;
  }
}
