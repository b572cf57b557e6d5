package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.isa.Alu;
import emu.internal.core.isa.Instruction;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import org.jspecify.annotations.Nullable;

/**
 * The inner loop: base integer instructions within one page, and loads and stores that hit the TLB.
 * None of those can trap, so it keeps the pc and the budget in locals. It leaves everything else to
 * {@link SlowPath}.
 */
public final class Interpreter {
  /** A heat limit at which the loop never stops, and counts nothing. */
  public static final int NO_HEAT_LIMIT = Integer.MAX_VALUE;

  private final @Nullable Instruction[] scratch = new Instruction[CodePage.SLOTS + 2];
  private final byte[] scratchHeat = new byte[CodePage.SLOTS];

  /**
   * Runs until the budget is spent, the pc leaves the page, or it jumps to a place whose heat has
   * reached the limit.
   *
   * @return true if it stopped instead at an instruction that is not decoded or that it cannot run
   */
  public static boolean run(Hart hart, CodePage page, int heatLimit) {
    return run(hart, page.instructions, page.heat, heatLimit);
  }

  /** Runs one instruction that is in no page; false if it needs the slow path. */
  public boolean runOne(Hart hart, Instruction instruction) {
    int slot = CodePage.slot(hart.pc);
    long budget = hart.budget;
    hart.budget = 1;
    scratch[slot] = instruction;
    boolean ran = !run(hart, scratch, scratchHeat, NO_HEAT_LIMIT);
    scratch[slot] = null;
    hart.budget = ran ? budget - 1 : budget;
    return ran;
  }

  @SuppressWarnings("IntLongMath") // The word instructions are meant to wrap at 32 bits.
  private static boolean run(Hart hart, @Nullable Instruction[] code, byte[] heat, int heatLimit) {
    long[] x = hart.registers;
    Tlb tlb = hart.mmu.tlb;
    long salt = hart.mmu.salt;
    long base = hart.pc & ~Frame.OFFSET_MASK;
    int offset = (int) hart.pc & Frame.OFFSET_MASK;
    long budget = hart.budget;
    boolean blocked = true;

    run:
    while (true) {
      Instruction insn = code[offset >> 1];
      if (insn == null || budget <= 0) {
        blocked = budget > 0 && offset < Frame.SIZE;
        break;
      }
      long a = x[insn.rs1];
      boolean taken = false;
      switch (insn.op) {
        case LUI -> x[insn.rd] = insn.imm;
        case AUIPC -> x[insn.rd] = base + offset + insn.imm;
        case ADDI -> x[insn.rd] = a + insn.imm;
        case ADDIW -> x[insn.rd] = (int) (a + insn.imm);
        case ANDI -> x[insn.rd] = a & insn.imm;
        case ORI -> x[insn.rd] = a | insn.imm;
        case XORI -> x[insn.rd] = a ^ insn.imm;
        case SLLI -> x[insn.rd] = a << insn.imm;
        case SRLI -> x[insn.rd] = a >>> insn.imm;
        case SRAI -> x[insn.rd] = a >> insn.imm;
        case SLLIW -> x[insn.rd] = (int) a << insn.imm;
        case SRLIW -> x[insn.rd] = (int) a >>> insn.imm;
        case SRAIW -> x[insn.rd] = (int) a >> insn.imm;
        case SLTI -> x[insn.rd] = Alu.slt(a, insn.imm);
        case SLTIU -> x[insn.rd] = Alu.sltu(a, insn.imm);
        case ADD -> x[insn.rd] = a + x[insn.rs2];
        case SUB -> x[insn.rd] = a - x[insn.rs2];
        case AND -> x[insn.rd] = a & x[insn.rs2];
        case OR -> x[insn.rd] = a | x[insn.rs2];
        case XOR -> x[insn.rd] = a ^ x[insn.rs2];
        case SLL -> x[insn.rd] = a << x[insn.rs2];
        case SRL -> x[insn.rd] = a >>> x[insn.rs2];
        case SRA -> x[insn.rd] = a >> x[insn.rs2];
        case SLT -> x[insn.rd] = Alu.slt(a, x[insn.rs2]);
        case SLTU -> x[insn.rd] = Alu.sltu(a, x[insn.rs2]);
        case MUL -> x[insn.rd] = a * x[insn.rs2];
        case ADDW -> x[insn.rd] = (int) (a + x[insn.rs2]);
        case SUBW -> x[insn.rd] = (int) (a - x[insn.rs2]);
        case SLLW -> x[insn.rd] = (int) a << x[insn.rs2];
        case SRLW -> x[insn.rd] = (int) a >>> x[insn.rs2];
        case SRAW -> x[insn.rd] = (int) a >> x[insn.rs2];
        case MULW -> x[insn.rd] = (int) (a * x[insn.rs2]);
        case BEQ -> taken = a == x[insn.rs2];
        case BNE -> taken = a != x[insn.rs2];
        case BLT -> taken = a < x[insn.rs2];
        case BGE -> taken = a >= x[insn.rs2];
        case BLTU -> taken = Alu.sltu(a, x[insn.rs2]) != 0;
        case BGEU -> taken = Alu.sltu(a, x[insn.rs2]) == 0;
        case JAL -> {
          x[insn.rd] = base + offset + insn.length;
          taken = true;
        }
        case JALR -> {
          x[insn.rd] = base + offset + insn.length;
          hart.pc = (a + insn.imm) & ~1;
          hart.budget = budget - 1;
          return false;
        }
        case LD -> {
          long tag = Tlb.tag(a + insn.imm, Long.BYTES, salt);
          if (tlb.loadTags[Tlb.slot(tag)] != tag) {
            break run;
          }
          x[insn.rd] = tlb.loadPages[Tlb.slot(tag)][word(a + insn.imm)];
        }
        case LB, LH, LW, LBU, LHU, LWU -> {
          long address = a + insn.imm;
          int size = insn.op.accessSize();
          long tag = Tlb.tag(address, size, salt);
          if (tlb.loadTags[Tlb.slot(tag)] != tag) {
            break run;
          }
          long value = tlb.loadPages[Tlb.slot(tag)][word(address)] >>> (address << 3);
          x[insn.rd] =
              insn.op.signExtends() ? Alu.signExtend(value, size) : value & Frame.mask(size);
        }
        case SB, SH, SW, SD -> {
          long address = a + insn.imm;
          int size = insn.op.accessSize();
          long tag = Tlb.tag(address, size, salt);
          if (tlb.storeTags[Tlb.slot(tag)] != tag) {
            break run;
          }
          long[] words = tlb.storePages[Tlb.slot(tag)];
          long mask = Frame.mask(size) << (address << 3);
          words[word(address)] =
              (words[word(address)] & ~mask) | (x[insn.rs2] << (address << 3) & mask);
        }
        case FENCE, FENCE_I -> {}
        default -> {
          break run;
        }
      }
      budget--;
      if (!taken) {
        offset += insn.length;
        continue;
      }
      offset += insn.imm;
      if ((offset & ~Frame.OFFSET_MASK) != 0 || heat[offset >> 1] >= heatLimit) {
        blocked = false;
        break;
      }
      heat[offset >> 1]++;
    }
    hart.pc = base + offset;
    hart.budget = budget;
    return blocked;
  }

  private static int word(long address) {
    return ((int) address & Frame.OFFSET_MASK) >> 3;
  }
}
