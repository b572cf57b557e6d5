package emu.internal.core.isa;

import java.util.Locale;

/**
 * The one table of encodings, which the decoder, the disassembler and the test generator all read.
 * A row gives the format, then the opcode, funct3, funct7 and rs2 fields as far as they are fixed.
 */
public enum Op {
  // RV64I and Zifencei
  LUI(Format.UPPER, 0x37, 0),
  AUIPC(Format.UPPER, 0x17, 0),
  JAL(Format.JUMP, 0x6f, 0),
  JALR(Format.JUMP_REGISTER, 0x67, 0),
  BEQ(Format.BRANCH, 0x63, 0),
  BNE(Format.BRANCH, 0x63, 1),
  BLT(Format.BRANCH, 0x63, 4),
  BGE(Format.BRANCH, 0x63, 5),
  BLTU(Format.BRANCH, 0x63, 6),
  BGEU(Format.BRANCH, 0x63, 7),
  LB(Format.LOAD, 0x03, 0),
  LH(Format.LOAD, 0x03, 1),
  LW(Format.LOAD, 0x03, 2),
  LD(Format.LOAD, 0x03, 3),
  LBU(Format.LOAD, 0x03, 4),
  LHU(Format.LOAD, 0x03, 5),
  LWU(Format.LOAD, 0x03, 6),
  SB(Format.STORE, 0x23, 0),
  SH(Format.STORE, 0x23, 1),
  SW(Format.STORE, 0x23, 2),
  SD(Format.STORE, 0x23, 3),
  ADDI(Format.IMMEDIATE, 0x13, 0),
  SLTI(Format.IMMEDIATE, 0x13, 2),
  SLTIU(Format.IMMEDIATE, 0x13, 3),
  XORI(Format.IMMEDIATE, 0x13, 4),
  ORI(Format.IMMEDIATE, 0x13, 6),
  ANDI(Format.IMMEDIATE, 0x13, 7),
  SLLI(Format.SHIFT, 0x13, 1),
  SRLI(Format.SHIFT, 0x13, 5),
  SRAI(Format.SHIFT, 0x13, 5, 0x20),
  ADD(Format.REGISTER, 0x33, 0),
  SLL(Format.REGISTER, 0x33, 1),
  SLT(Format.REGISTER, 0x33, 2),
  SLTU(Format.REGISTER, 0x33, 3),
  XOR(Format.REGISTER, 0x33, 4),
  SRL(Format.REGISTER, 0x33, 5),
  OR(Format.REGISTER, 0x33, 6),
  AND(Format.REGISTER, 0x33, 7),
  SUB(Format.REGISTER, 0x33, 0, 0x20),
  SRA(Format.REGISTER, 0x33, 5, 0x20),
  ADDIW(Format.IMMEDIATE, 0x1b, 0),
  SLLIW(Format.SHIFT_WORD, 0x1b, 1),
  SRLIW(Format.SHIFT_WORD, 0x1b, 5),
  SRAIW(Format.SHIFT_WORD, 0x1b, 5, 0x20),
  ADDW(Format.REGISTER, 0x3b, 0),
  SLLW(Format.REGISTER, 0x3b, 1),
  SRLW(Format.REGISTER, 0x3b, 5),
  SUBW(Format.REGISTER, 0x3b, 0, 0x20),
  SRAW(Format.REGISTER, 0x3b, 5, 0x20),
  FENCE(Format.FENCE, 0x0f, 0),
  FENCE_I(Format.FENCE, 0x0f, 1),

  // Zicsr and the privileged architecture
  ECALL(Format.SYSTEM, 0x73, 0, 0x00, 0),
  EBREAK(Format.SYSTEM, 0x73, 0, 0x00, 1),
  SRET(Format.SYSTEM, 0x73, 0, 0x08, 2),
  MRET(Format.SYSTEM, 0x73, 0, 0x18, 2),
  WFI(Format.SYSTEM, 0x73, 0, 0x08, 5),
  SFENCE_VMA(Format.TLB_FENCE, 0x73, 0, 0x09),
  CSRRW(Format.CSR, 0x73, 1),
  CSRRS(Format.CSR, 0x73, 2),
  CSRRC(Format.CSR, 0x73, 3),
  CSRRWI(Format.CSR_IMMEDIATE, 0x73, 5),
  CSRRSI(Format.CSR_IMMEDIATE, 0x73, 6),
  CSRRCI(Format.CSR_IMMEDIATE, 0x73, 7),

  // M
  MUL(Format.REGISTER, 0x33, 0, 0x01),
  MULH(Format.REGISTER, 0x33, 1, 0x01),
  MULHSU(Format.REGISTER, 0x33, 2, 0x01),
  MULHU(Format.REGISTER, 0x33, 3, 0x01),
  DIV(Format.REGISTER, 0x33, 4, 0x01),
  DIVU(Format.REGISTER, 0x33, 5, 0x01),
  REM(Format.REGISTER, 0x33, 6, 0x01),
  REMU(Format.REGISTER, 0x33, 7, 0x01),
  MULW(Format.REGISTER, 0x3b, 0, 0x01),
  DIVW(Format.REGISTER, 0x3b, 4, 0x01),
  DIVUW(Format.REGISTER, 0x3b, 5, 0x01),
  REMW(Format.REGISTER, 0x3b, 6, 0x01),
  REMUW(Format.REGISTER, 0x3b, 7, 0x01),

  // A
  LR_W(Format.LOAD_RESERVED, 0x2f, 2, 0x08),
  SC_W(Format.ATOMIC, 0x2f, 2, 0x0c),
  AMOSWAP_W(Format.ATOMIC, 0x2f, 2, 0x04),
  AMOADD_W(Format.ATOMIC, 0x2f, 2),
  AMOXOR_W(Format.ATOMIC, 0x2f, 2, 0x10),
  AMOAND_W(Format.ATOMIC, 0x2f, 2, 0x30),
  AMOOR_W(Format.ATOMIC, 0x2f, 2, 0x20),
  AMOMIN_W(Format.ATOMIC, 0x2f, 2, 0x40),
  AMOMAX_W(Format.ATOMIC, 0x2f, 2, 0x50),
  AMOMINU_W(Format.ATOMIC, 0x2f, 2, 0x60),
  AMOMAXU_W(Format.ATOMIC, 0x2f, 2, 0x70),
  LR_D(Format.LOAD_RESERVED, 0x2f, 3, 0x08),
  SC_D(Format.ATOMIC, 0x2f, 3, 0x0c),
  AMOSWAP_D(Format.ATOMIC, 0x2f, 3, 0x04),
  AMOADD_D(Format.ATOMIC, 0x2f, 3),
  AMOXOR_D(Format.ATOMIC, 0x2f, 3, 0x10),
  AMOAND_D(Format.ATOMIC, 0x2f, 3, 0x30),
  AMOOR_D(Format.ATOMIC, 0x2f, 3, 0x20),
  AMOMIN_D(Format.ATOMIC, 0x2f, 3, 0x40),
  AMOMAX_D(Format.ATOMIC, 0x2f, 3, 0x50),
  AMOMINU_D(Format.ATOMIC, 0x2f, 3, 0x60),
  AMOMAXU_D(Format.ATOMIC, 0x2f, 3, 0x70),

  // Zba
  SH1ADD(Format.REGISTER, 0x33, 2, 0x10),
  SH2ADD(Format.REGISTER, 0x33, 4, 0x10),
  SH3ADD(Format.REGISTER, 0x33, 6, 0x10),
  ADD_UW(Format.REGISTER, 0x3b, 0, 0x04),
  SH1ADD_UW(Format.REGISTER, 0x3b, 2, 0x10),
  SH2ADD_UW(Format.REGISTER, 0x3b, 4, 0x10),
  SH3ADD_UW(Format.REGISTER, 0x3b, 6, 0x10),
  SLLI_UW(Format.SHIFT, 0x1b, 1, 0x04),

  // Zbb
  XNOR(Format.REGISTER, 0x33, 4, 0x20),
  ORN(Format.REGISTER, 0x33, 6, 0x20),
  ANDN(Format.REGISTER, 0x33, 7, 0x20),
  MIN(Format.REGISTER, 0x33, 4, 0x05),
  MINU(Format.REGISTER, 0x33, 5, 0x05),
  MAX(Format.REGISTER, 0x33, 6, 0x05),
  MAXU(Format.REGISTER, 0x33, 7, 0x05),
  ROL(Format.REGISTER, 0x33, 1, 0x30),
  ROR(Format.REGISTER, 0x33, 5, 0x30),
  ROLW(Format.REGISTER, 0x3b, 1, 0x30),
  RORW(Format.REGISTER, 0x3b, 5, 0x30),
  RORI(Format.SHIFT, 0x13, 5, 0x30),
  RORIW(Format.SHIFT_WORD, 0x1b, 5, 0x30),
  CLZ(Format.UNARY, 0x13, 1, 0x30, 0),
  CTZ(Format.UNARY, 0x13, 1, 0x30, 1),
  CPOP(Format.UNARY, 0x13, 1, 0x30, 2),
  SEXT_B(Format.UNARY, 0x13, 1, 0x30, 4),
  SEXT_H(Format.UNARY, 0x13, 1, 0x30, 5),
  CLZW(Format.UNARY, 0x1b, 1, 0x30, 0),
  CTZW(Format.UNARY, 0x1b, 1, 0x30, 1),
  CPOPW(Format.UNARY, 0x1b, 1, 0x30, 2),
  ZEXT_H(Format.UNARY, 0x3b, 4, 0x04, 0),
  ORC_B(Format.UNARY, 0x13, 5, 0x14, 7),
  REV8(Format.UNARY, 0x13, 5, 0x35, 24),

  // Zbs
  BCLR(Format.REGISTER, 0x33, 1, 0x24),
  BCLRI(Format.SHIFT, 0x13, 1, 0x24),
  BEXT(Format.REGISTER, 0x33, 5, 0x24),
  BEXTI(Format.SHIFT, 0x13, 5, 0x24),
  BINV(Format.REGISTER, 0x33, 1, 0x34),
  BINVI(Format.SHIFT, 0x13, 1, 0x34),
  BSET(Format.REGISTER, 0x33, 1, 0x14),
  BSETI(Format.SHIFT, 0x13, 1, 0x14),

  // F
  FLW(Format.FLOAT_LOAD, 0x07, 2),
  FSW(Format.FLOAT_STORE, 0x27, 2),
  FMADD_S(Format.FLOAT_FUSED, 0x43, 0),
  FMSUB_S(Format.FLOAT_FUSED, 0x47, 0),
  FNMSUB_S(Format.FLOAT_FUSED, 0x4b, 0),
  FNMADD_S(Format.FLOAT_FUSED, 0x4f, 0),
  FADD_S(Format.FLOAT_ROUNDED, 0x53, 0),
  FSUB_S(Format.FLOAT_ROUNDED, 0x53, 0, 0x04),
  FMUL_S(Format.FLOAT_ROUNDED, 0x53, 0, 0x08),
  FDIV_S(Format.FLOAT_ROUNDED, 0x53, 0, 0x0c),
  FSQRT_S(Format.FLOAT_UNARY, 0x53, 0, 0x2c, 0),
  FSGNJ_S(Format.FLOAT_EXACT, 0x53, 0, 0x10),
  FSGNJN_S(Format.FLOAT_EXACT, 0x53, 1, 0x10),
  FSGNJX_S(Format.FLOAT_EXACT, 0x53, 2, 0x10),
  FMIN_S(Format.FLOAT_EXACT, 0x53, 0, 0x14),
  FMAX_S(Format.FLOAT_EXACT, 0x53, 1, 0x14),
  FLE_S(Format.FLOAT_COMPARE, 0x53, 0, 0x50),
  FLT_S(Format.FLOAT_COMPARE, 0x53, 1, 0x50),
  FEQ_S(Format.FLOAT_COMPARE, 0x53, 2, 0x50),
  FCVT_W_S(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x60, 0),
  FCVT_WU_S(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x60, 1),
  FCVT_L_S(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x60, 2),
  FCVT_LU_S(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x60, 3),
  FCVT_S_W(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x68, 0),
  FCVT_S_WU(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x68, 1),
  FCVT_S_L(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x68, 2),
  FCVT_S_LU(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x68, 3),
  FCLASS_S(Format.FLOAT_MOVE_OUT, 0x53, 1, 0x70, 0),
  FMV_X_W(Format.FLOAT_MOVE_OUT, 0x53, 0, 0x70, 0),
  FMV_W_X(Format.FLOAT_MOVE_IN, 0x53, 0, 0x78, 0),

  // D
  FLD(Format.FLOAT_LOAD, 0x07, 3),
  FSD(Format.FLOAT_STORE, 0x27, 3),
  FMADD_D(Format.FLOAT_FUSED, 0x43, 0, 0x01),
  FMSUB_D(Format.FLOAT_FUSED, 0x47, 0, 0x01),
  FNMSUB_D(Format.FLOAT_FUSED, 0x4b, 0, 0x01),
  FNMADD_D(Format.FLOAT_FUSED, 0x4f, 0, 0x01),
  FADD_D(Format.FLOAT_ROUNDED, 0x53, 0, 0x01),
  FSUB_D(Format.FLOAT_ROUNDED, 0x53, 0, 0x05),
  FMUL_D(Format.FLOAT_ROUNDED, 0x53, 0, 0x09),
  FDIV_D(Format.FLOAT_ROUNDED, 0x53, 0, 0x0d),
  FSQRT_D(Format.FLOAT_UNARY, 0x53, 0, 0x2d, 0),
  FSGNJ_D(Format.FLOAT_EXACT, 0x53, 0, 0x11),
  FSGNJN_D(Format.FLOAT_EXACT, 0x53, 1, 0x11),
  FSGNJX_D(Format.FLOAT_EXACT, 0x53, 2, 0x11),
  FMIN_D(Format.FLOAT_EXACT, 0x53, 0, 0x15),
  FMAX_D(Format.FLOAT_EXACT, 0x53, 1, 0x15),
  FLE_D(Format.FLOAT_COMPARE, 0x53, 0, 0x51),
  FLT_D(Format.FLOAT_COMPARE, 0x53, 1, 0x51),
  FEQ_D(Format.FLOAT_COMPARE, 0x53, 2, 0x51),
  FCVT_W_D(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x61, 0),
  FCVT_WU_D(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x61, 1),
  FCVT_L_D(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x61, 2),
  FCVT_LU_D(Format.FLOAT_TO_INTEGER, 0x53, 0, 0x61, 3),
  FCVT_D_W(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x69, 0),
  FCVT_D_WU(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x69, 1),
  FCVT_D_L(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x69, 2),
  FCVT_D_LU(Format.FLOAT_FROM_INTEGER, 0x53, 0, 0x69, 3),
  FCLASS_D(Format.FLOAT_MOVE_OUT, 0x53, 1, 0x71, 0),
  FMV_X_D(Format.FLOAT_MOVE_OUT, 0x53, 0, 0x71, 0),
  FMV_D_X(Format.FLOAT_MOVE_IN, 0x53, 0, 0x79, 0),
  FCVT_S_D(Format.FLOAT_UNARY, 0x53, 0, 0x20, 1),
  FCVT_D_S(Format.FLOAT_UNARY, 0x53, 0, 0x21, 0),

  /** Whatever matches no other row. */
  ILLEGAL(Format.SYSTEM, 0x00, 0);

  public final Format format;

  /** The value of the bits that {@link Format#mask} selects. */
  public final int match;

  Op(Format format, int opcode, int funct3) {
    this(format, opcode, funct3, 0, 0);
  }

  Op(Format format, int opcode, int funct3, int funct7) {
    this(format, opcode, funct3, funct7, 0);
  }

  Op(Format format, int opcode, int funct3, int funct7, int rs2) {
    this.format = format;
    this.match = funct7 << 25 | rs2 << 20 | funct3 << 12 | opcode;
  }

  public String mnemonic() {
    return name().toLowerCase(Locale.ROOT).replace('_', '.');
  }

  /** How many bytes a load, store or atomic operation moves. */
  public int accessSize() {
    return 1 << (match >> 12 & 3);
  }

  /** Whether a load fills the rest of an integer register with its sign. */
  public boolean signExtends() {
    return (match >> 14 & 1) == 0;
  }
}
