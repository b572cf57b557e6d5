package emu.internal.core.interpreter;

import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import org.jspecify.annotations.Nullable;

/**
 * An instruction at its place in a page, with all that the inner loop needs worked out ahead.
 *
 * <p>Each kind of action has fields of its own, though one could often serve several. HotSpot loads
 * a field that two actions share before it picks the action, and soon runs out of registers.
 */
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
  static final int SET_IF_BELOW = 10;
  static final int ADD_TO_PC = 11;
  static final int LOAD = 12;
  static final int STORE = 13;
  static final int BRANCH_ON_EQUALITY = 14;
  static final int BRANCH_ON_ORDER = 15;
  static final int JUMP = 16;
  static final int JUMP_REGISTER = 17;
  static final int OTHER = 18;

  public final Instruction instruction;

  /** How often the interpreter has come here by a jump, or from a branch that was not taken. */
  public int visits;

  /** How many of those the JIT has been told of. */
  public int visitsReported;

  final byte action;
  final byte rs1;
  final byte rs2;

  /** The instructions after this one and at its target, once each has been reached from here. */
  @Nullable Decoded next;

  @Nullable Decoded target;

  /** Where the next instruction is, from the start of the page. */
  final short nextOffset;

  // For arithmetic.
  final byte rd;
  final int operand;

  /** How many high bits of the result copy its sign: 32 for the word forms. */
  final byte signBits;

  // For loads and stores.
  final byte loadedInto;
  final short displacement;
  final short tagMask;
  final byte spareBits;

  /** The bits that a load keeps or a store writes. */
  final long valueMask;

  // For branches and jumps.
  final int targetOffset;

  /** The value of the test at which it is taken. */
  final boolean takenIf;

  /** 1 if the order is unsigned, which flipping the operands' sign bits turns into signed. */
  final byte flipsSigns;

  /** Whether this calls or jumps back: only heads of functions and loops should start regions. */
  final boolean leadsToHead;

  Decoded(Instruction insn, long address) {
    Op op = insn.op;
    int offset = (int) address & Frame.OFFSET_MASK;
    instruction = insn;
    action = (byte) actionOf(op);
    rs1 = insn.rs1;
    rs2 = insn.rs2;
    nextOffset = (short) (offset + insn.length);

    rd = insn.rd;
    operand = op == Op.AUIPC ? offset + insn.imm : insn.imm;
    // The word forms have the opcodes OP-32 and OP-IMM-32.
    signBits = (byte) ((op.match & 0x5f) == 0x1b ? Integer.SIZE : 0);

    int size = action == LOAD || action == STORE ? op.accessSize() : Long.BYTES;
    loadedInto = insn.rd;
    displacement = (short) insn.imm;
    tagMask = (short) Tlb.tagMask(size);
    spareBits = (byte) (Long.SIZE - (size << 3));
    valueMask = action == LOAD && op.signExtends() ? -1 : Frame.mask(size);

    targetOffset = offset + insn.imm;
    takenIf = op != Op.BNE && op != Op.BGE && op != Op.BGEU;
    flipsSigns = (byte) (op == Op.BLTU || op == Op.BGEU ? 1 : 0);
    leadsToHead = insn.imm <= 0 || insn.rd == Registers.RA;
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
      case SLT, SLTI -> SET_IF_LESS;
      case SLTU, SLTIU -> SET_IF_BELOW;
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
