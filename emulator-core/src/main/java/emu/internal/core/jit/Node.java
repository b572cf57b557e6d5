package emu.internal.core.jit;

import emu.internal.core.csr.Csr;
import emu.internal.core.interpreter.FloatOps;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Privilege;
import org.jspecify.annotations.Nullable;

/** One instruction in a region. An inlined callee's instructions have nodes for each call site. */
final class Node {
  /** How the instruction is compiled. */
  enum Kind {
    INTEGER,
    FLOAT,
    MEMORY,
    /** An access to {@code sstatus}, which kernels make around every lock. */
    STATUS,
    BRANCH,
    /** JAL, unless it is a {@link #CALL}. */
    JUMP,
    /** A call that becomes a Java call. */
    CALL,
    /** A JALR whose destination is expected, such as the return of an inlined callee. */
    GUARDED,
    /** Any other JALR, which leaves the region. */
    LEAVE,
    /** Handed to the slow path. */
    SLOW
  }

  /** Where control goes next: a node of the region, or else out of it. */
  static final class Edge {
    final long pc;
    @Nullable Node target;
    Exit.Kind exit = Exit.Kind.ONWARD;

    Edge(long pc) {
      this.pc = pc;
    }
  }

  final int index;
  final long pc;
  final Instruction insn;
  Kind kind;

  /** The way on, unless a branch is taken. Null after {@link Kind#LEAVE}. */
  @Nullable Edge next;

  @Nullable Edge taken;
  int predecessors;

  /** The block that starts here, if one does. */
  @Nullable Block block;

  /** For a load or store, the TLB lookup that it shares, and its offset from that one's base. */
  @Nullable AccessGroup group;

  long groupOffset;

  /** Whether rs1 is known to be sign-extended from 32 bits already. */
  boolean holdsWord;

  Node(int index, long pc, Instruction insn, int privilege) {
    this.index = index;
    this.pc = pc;
    this.insn = insn;
    this.kind = classify(insn, privilege);
  }

  private static Kind classify(Instruction insn, int privilege) {
    return switch (insn.op.format) {
      case REGISTER, IMMEDIATE, SHIFT, SHIFT_WORD, UNARY, UPPER, FENCE -> Kind.INTEGER;
      case LOAD, STORE, FLOAT_LOAD, FLOAT_STORE -> Kind.MEMORY;
      case ATOMIC -> MemoryEmitter.inlinesAtomic(insn.op) ? Kind.MEMORY : Kind.SLOW;
      case BRANCH -> Kind.BRANCH;
      case JUMP -> insn.rd == Registers.RA ? Kind.CALL : Kind.JUMP;
      case JUMP_REGISTER -> insn.rd == Registers.RA ? Kind.CALL : Kind.LEAVE;
      case CSR, CSR_IMMEDIATE ->
          insn.imm == Csr.SSTATUS.number && privilege != Privilege.USER ? Kind.STATUS : Kind.SLOW;
      case SYSTEM, TLB_FENCE, LOAD_RESERVED -> Kind.SLOW;
      default ->
          insn.imm > FloatOps.LAST_ROUNDING_MODE && insn.imm != Instruction.DYNAMIC_ROUNDING
              ? Kind.SLOW
              : Kind.FLOAT;
    };
  }

  long nextPc() {
    return pc + insn.length;
  }

  boolean isBranchOrJump() {
    return kind == Kind.BRANCH || insn.op == Op.JAL || insn.op == Op.JALR;
  }

  boolean isReturn() {
    return kind == Kind.LEAVE && insn.rs1 == Registers.RA && insn.imm == 0;
  }

  /** Whether control never reaches the next instruction. */
  boolean isDeadEnd() {
    return kind == Kind.LEAVE || insn.op == Op.SRET || insn.op == Op.MRET || insn.op == Op.ILLEGAL;
  }

  /** Whether other code runs meanwhile, and may change any register and the budget. */
  boolean callsOut() {
    return kind == Kind.CALL || kind == Kind.SLOW;
  }

  /** The registers read, a bit for each; x0 is left out. */
  long reads() {
    long third = insn.op.format == Format.FLOAT_FUSED ? 1L << insn.rs3() : 0;
    return kind == Kind.SLOW ? 0 : (1L << insn.rs1 | 1L << insn.rs2 | third) & ~1L;
  }

  long writes() {
    return insn.rd == Registers.DISCARD ? 0 : 1L << insn.rd;
  }
}
