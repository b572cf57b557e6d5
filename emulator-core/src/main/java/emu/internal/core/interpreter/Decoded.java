package emu.internal.core.interpreter;

import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import org.jspecify.annotations.Nullable;

/** An instruction at its place in a page, with all that the inner loop needs worked out ahead. */
public final class Decoded {
  // Actions, numbered so that the inner loop finds each in a few comparisons. Register and
  // immediate forms share one: the second operand is rs2 plus the immediate, and one is zero.
  static final int ADD = 0;
  static final int SHIFT_LEFT = 1;
  static final int SHIFT_RIGHT = 2;
  static final int AND = 3;
  static final int XOR = 4;
  static final int MULTIPLY = 5;
  static final int SUBTRACT = 6;
  static final int OR = 7;
  static final int SHIFT_RIGHT_SIGNED = 8;
  static final int SET_IF_LESS = 9;
  static final int ADD_TO_PC = 10;
  static final int LOAD = 11;
  static final int STORE = 12;
  static final int BRANCH_ON_EQUALITY = 13;
  static final int BRANCH_ON_ORDER = 14;
  static final int JUMP = 15;
  static final int JUMP_REGISTER = 16;
  static final int OTHER = 17;

  public final Instruction instruction;

  /** How often the interpreter has come here by a jump, or from a branch that was not taken. */
  public int visits;

  /** How many of those the JIT has been told of. */
  public int visitsReported;

  final byte action;
  final byte rd;
  final byte rs1;
  final byte rs2;
  final int imm;

  /** From the start of the page. */
  final int offset;

  /** How many high bits of the result copy its sign: 32 for the word forms. */
  final byte signBits;

  /**
   * Whether this calls, or jumps back. Only the heads of functions and loops should start regions.
   */
  final boolean leadsToHead;

  /** For a branch, the value of its test at which it is taken. */
  final boolean takenIf;

  /**
   * The bits that a load keeps, a store writes, or a right shift starts from. For a comparison, the
   * sign bit if it is unsigned: flipping that turns unsigned order into signed.
   */
  final long mask;

  /** For a load or store, {@link Tlb#tagMask}; for a shift, the bits of the amount that count. */
  final int operandMask;

  /** The instructions after this one and at its target, once each has been reached from here. */
  @Nullable Decoded next;

  @Nullable Decoded target;

  Decoded(Instruction insn, long address) {
    Op op = insn.op;
    instruction = insn;
    action = (byte) actionOf(op);
    rd = insn.rd;
    rs1 = insn.rs1;
    rs2 = insn.rs2;
    imm = insn.imm;
    offset = (int) address & Frame.OFFSET_MASK;
    leadsToHead = insn.imm <= 0 || insn.rd == Registers.RA;
    takenIf = op != Op.BNE && op != Op.BGE && op != Op.BGEU;
    if (op.format == Format.LOAD || op.format == Format.STORE) {
      int size = op.accessSize();
      signBits = (byte) (Long.SIZE - (size << 3));
      mask = op.format == Format.LOAD && op.signExtends() ? -1 : Frame.mask(size);
      operandMask = (int) Tlb.tagMask(size);
    } else {
      // The word forms have the opcodes OP-32 and OP-IMM-32.
      boolean word = (op.match & 0x5f) == 0x1b;
      boolean unsigned = op == Op.BLTU || op == Op.BGEU || op == Op.SLTU || op == Op.SLTIU;
      signBits = (byte) (word ? Integer.SIZE : 0);
      long shifted = word ? Frame.mask(Integer.BYTES) : -1;
      mask = action == SHIFT_RIGHT ? shifted : unsigned ? Long.MIN_VALUE : 0;
      operandMask = word ? Integer.SIZE - 1 : Long.SIZE - 1;
    }
  }

  private static int actionOf(Op op) {
    return switch (op) {
      // A fence does nothing here, and neither does adding into the discarded register.
      case ADD, ADDI, ADDW, ADDIW, LUI, FENCE, FENCE_I -> ADD;
      case SLL, SLLI, SLLW, SLLIW -> SHIFT_LEFT;
      case SRL, SRLI, SRLW, SRLIW -> SHIFT_RIGHT;
      case SRA, SRAI, SRAW, SRAIW -> SHIFT_RIGHT_SIGNED;
      case AND, ANDI -> AND;
      case XOR, XORI -> XOR;
      case OR, ORI -> OR;
      case MUL, MULW -> MULTIPLY;
      case SUB, SUBW -> SUBTRACT;
      case SLT, SLTI, SLTU, SLTIU -> SET_IF_LESS;
      case AUIPC -> ADD_TO_PC;
      case LB, LH, LW, LD, LBU, LHU, LWU -> LOAD;
      case SB, SH, SW, SD -> STORE;
      case BEQ, BNE -> BRANCH_ON_EQUALITY;
      case BLT, BGE, BLTU, BGEU -> BRANCH_ON_ORDER;
      case JAL -> JUMP;
      case JALR -> JUMP_REGISTER;
      default -> OTHER;
    };
  }
}
