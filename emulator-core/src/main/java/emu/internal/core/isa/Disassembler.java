package emu.internal.core.isa;

import emu.internal.core.csr.Csr;
import org.jspecify.annotations.Nullable;

/**
 * Writes a decoded instruction as {@code objdump} does, pseudo-instructions included, so that a
 * trace reads like the listing that a course's Makefile writes.
 */
public final class Disassembler {
  private static final String[] ROUNDING_MODES = {
    "rne", "rtz", "rdn", "rup", "rmm", "unknown", "unknown"
  };
  private static final String[] ORDERINGS = {"", ".rl", ".aq", ".aqrl"};

  /** A write to the read-only {@code cycle}: the assembler's 32-bit {@code unimp}. */
  private static final int UNIMP = 0xc0001073;

  private static final int FENCE_ALL = 0x0ff;
  private static final int FENCE_TSO = 0x833;

  private final Instruction insn;
  private final String rd;
  private final String rs1;
  private final String rs2;
  private final String target;
  private final boolean discards;

  private Disassembler(Instruction insn, long pc) {
    this.insn = insn;
    rd = Registers.name(insn.rd);
    rs1 = Registers.name(insn.rs1);
    rs2 = Registers.name(insn.rs2);
    target = hex(pc + insn.imm);
    discards = insn.rd == Registers.DISCARD;
  }

  /** The instruction at an address, such as {@code sd ra,8(sp)} or {@code j 0x80200010}. */
  public static String text(Instruction insn, long pc) {
    Disassembler disassembler = new Disassembler(insn, pc);
    String alias = disassembler.alias();
    return alias != null ? alias : disassembler.plain();
  }

  private String plain() {
    String name = insn.op.mnemonic();
    String address = insn.imm + "(" + rs1 + ")";
    return switch (insn.op.format) {
      case REGISTER, FLOAT_EXACT, FLOAT_COMPARE -> join(name, rd, rs1, rs2);
      case IMMEDIATE -> join(name, rd, rs1, String.valueOf(insn.imm));
      case SHIFT, SHIFT_WORD -> join(name, rd, rs1, hex(insn.imm));
      case UNARY, FLOAT_MOVE_OUT, FLOAT_MOVE_IN -> join(name, rd, rs1);
      case UPPER -> join(name, rd, hex(insn.imm >>> 12));
      case JUMP -> join(name, rd, target);
      case JUMP_REGISTER -> join(name, rd, jumpBase());
      case BRANCH -> join(name, rs1, rs2, target);
      case LOAD, FLOAT_LOAD -> join(name, rd, address);
      case STORE, FLOAT_STORE -> join(name, rs2, address);
      case FENCE, SYSTEM -> name;
      case TLB_FENCE ->
          insn.rs2 != 0 ? join(name, rs1, rs2) : insn.rs1 != 0 ? join(name, rs1) : name;
      case CSR, CSR_IMMEDIATE -> join(name, rd, Csr.nameOf(insn.imm), csrOperand());
      case LOAD_RESERVED -> join(name + ordering(), rd, "(" + rs1 + ")");
      case ATOMIC -> join(name + ordering(), rd, rs2, "(" + rs1 + ")");
      case FLOAT_FUSED -> join(name, rd, rs1, rs2, Registers.name(insn.rs3())) + rounding();
      case FLOAT_ROUNDED -> join(name, rd, rs1, rs2) + rounding();
      case FLOAT_UNARY, FLOAT_TO_INTEGER, FLOAT_FROM_INTEGER -> join(name, rd, rs1) + rounding();
    };
  }

  private @Nullable String alias() {
    boolean firstIsZero = insn.rs1 == 0;
    boolean secondIsZero = insn.rs2 == 0;
    return switch (insn.op) {
      case ADDI -> addImmediate();
      case ADD -> when(insn.length == 2 && firstIsZero, "mv", rd, rs2);
      case ADDIW -> when(insn.imm == 0, "sext.w", rd, rs1);
      case ANDI -> when(insn.imm == 0xff, "zext.b", rd, rs1);
      case ADD_UW -> when(secondIsZero, "zext.w", rd, rs1);
      case XORI -> when(insn.imm == -1, "not", rd, rs1);
      case SUB -> when(firstIsZero, "neg", rd, rs2);
      case SUBW -> when(firstIsZero, "negw", rd, rs2);
      case SLTIU -> when(insn.imm == 1, "seqz", rd, rs1);
      case SLTU -> when(firstIsZero, "snez", rd, rs2);
      case SLT -> secondIsZero ? join("sltz", rd, rs1) : when(firstIsZero, "sgtz", rd, rs2);
      case BEQ -> when(secondIsZero, "beqz", rs1, target);
      case BNE -> when(secondIsZero, "bnez", rs1, target);
      case BGE -> firstIsZero ? join("blez", rs2, target) : when(secondIsZero, "bgez", rs1, target);
      case BLT -> secondIsZero ? join("bltz", rs1, target) : when(firstIsZero, "bgtz", rs2, target);
      case JAL -> discards ? join("j", target) : when(insn.rd == Registers.RA, "jal", target);
      case JALR -> jumpRegister();
      case FENCE -> fence();
      case CSRRW, CSRRS, CSRRC, CSRRWI, CSRRSI, CSRRCI -> csrAlias();
      case FSGNJ_S, FSGNJ_D -> signCopy("fmv");
      case FSGNJN_S, FSGNJN_D -> signCopy("fneg");
      case FSGNJX_S, FSGNJX_D -> signCopy("fabs");
      case ILLEGAL ->
          insn.bits == 0
              ? "unimp"
              : join("." + insn.length + "byte", hex(Integer.toUnsignedLong(insn.bits)));
      default -> null;
    };
  }

  private @Nullable String addImmediate() {
    if (insn.rs1 == 0) {
      return discards && insn.imm == 0 ? "nop" : join("li", rd, String.valueOf(insn.imm));
    }
    return when(insn.imm == 0, "mv", rd, rs1);
  }

  private @Nullable String jumpRegister() {
    if (discards) {
      return insn.rs1 == Registers.RA && insn.imm == 0 ? "ret" : join("jr", jumpBase());
    }
    return when(insn.rd == Registers.RA, "jalr", jumpBase());
  }

  private String jumpBase() {
    return insn.imm == 0 ? rs1 : insn.imm + "(" + rs1 + ")";
  }

  private String fence() {
    return switch (insn.imm) {
      case FENCE_ALL -> "fence";
      case FENCE_TSO -> "fence.tso";
      default -> join("fence", accessSet(insn.imm >> 4), accessSet(insn.imm));
    };
  }

  private static String accessSet(int bits) {
    StringBuilder set = new StringBuilder();
    for (int i = 0; i < 4; i++) {
      if ((bits & (8 >> i)) != 0) {
        set.append("iorw".charAt(i));
      }
    }
    return set.length() == 0 ? "unknown" : set.toString();
  }

  private @Nullable String csrAlias() {
    if (insn.bits == UNIMP) {
      return "unimp";
    }
    Csr csr = Csr.find(insn.imm);
    String name = Csr.nameOf(insn.imm);
    boolean isFloat = csr == Csr.FFLAGS || csr == Csr.FRM || csr == Csr.FCSR;
    if (insn.op == Op.CSRRS && insn.rs1 == 0) {
      if (csr == Csr.CYCLE || csr == Csr.TIME || csr == Csr.INSTRET) {
        return join("rd" + name, rd);
      }
      return isFloat ? join("fr" + name.substring(1), rd) : join("csrr", rd, name);
    }
    if (isFloat && insn.op == Op.CSRRW) {
      String swap = "fs" + name.substring(1);
      return discards ? join(swap, rs1) : join(swap, rd, rs1);
    }
    if (isFloat && insn.op == Op.CSRRWI && csr != Csr.FCSR) {
      return join("fs" + name.substring(1) + "i", rd, csrOperand());
    }
    return when(discards, "csr" + insn.op.mnemonic().substring(4), name, csrOperand());
  }

  private String csrOperand() {
    return insn.op.format == Format.CSR ? rs1 : String.valueOf(insn.csrImmediate());
  }

  private @Nullable String signCopy(String name) {
    String mnemonic = insn.op.mnemonic();
    return when(insn.rs1 == insn.rs2, name + mnemonic.substring(mnemonic.indexOf('.')), rd, rs1);
  }

  private String ordering() {
    return ORDERINGS[insn.bits >> 25 & 3];
  }

  private String rounding() {
    boolean exact = insn.op == Op.FCVT_D_S || insn.op == Op.FCVT_D_W || insn.op == Op.FCVT_D_WU;
    boolean usual = insn.imm == (exact ? 0 : Instruction.DYNAMIC_ROUNDING);
    if (usual) {
      return "";
    }
    return "," + (insn.imm == Instruction.DYNAMIC_ROUNDING ? "dyn" : ROUNDING_MODES[insn.imm]);
  }

  private static @Nullable String when(boolean applies, String name, String... operands) {
    return applies ? join(name, operands) : null;
  }

  private static String join(String name, String... operands) {
    return name + " " + String.join(",", operands);
  }

  private static String hex(long value) {
    return "0x" + Long.toHexString(value);
  }
}
