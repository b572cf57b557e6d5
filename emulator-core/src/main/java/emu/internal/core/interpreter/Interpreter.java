package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.isa.Instruction;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import org.jspecify.annotations.Nullable;

/**
 * The inner loop: base integer instructions within one page, and loads and stores that hit the TLB.
 * None of those can trap. It leaves everything else to {@link SlowPath}.
 *
 * <p>It has no switch and makes no call, and that is for speed. A short run spends its life in
 * HotSpot's lower tiers, where either costs several times as much as the instruction; and in the
 * top tier a single call would push the loop's variables out of registers.
 */
public final class Interpreter {
  /** For a run that stops to report no visits. */
  public static final int NEVER_REPORT = Integer.MAX_VALUE;

  private Interpreter() {}

  /** Runs one instruction that is in no page; false if it needs the slow path. */
  static boolean runOne(Hart hart, Instruction instruction) {
    long budget = hart.budget;
    hart.budget = 1;
    boolean ran = run(hart, null, new Decoded(instruction, hart.pc), NEVER_REPORT) == null;
    hart.budget = ran ? budget - 1 : budget;
    return ran;
  }

  /**
   * Runs from the instruction at the pc until the budget is spent, the next is not linked yet, or
   * it jumps to one that has so many visits to report.
   *
   * @return the instruction now at the pc, if it stopped instead at one that it cannot run
   */
  static @Nullable Decoded run(Hart hart, @Nullable CodePage page, Decoded first, int reportAfter) {
    long[] x = hart.registers;
    long[] table = hart.mmu.tlb.table;
    long[] words = hart.mmu.tlb.store.words;
    long salt = hart.mmu.salt;
    int budget = (int) hart.budget;
    Decoded insn = first;
    // Never true, but using each of these here takes its null check out of the loop.
    if ((x.length | table.length | words.length | first.action) < 0) {
      return null;
    }
    while (true) {
      int action = insn.action;
      long a = x[insn.rs1];
      long b = x[insn.rs2];
      if (action < Decoded.LOAD) {
        b += insn.operand;
        int signBits = insn.signBits;
        long result;
        if (action == Decoded.ADD) {
          result = a + b;
        } else if (action <= Decoded.SHIFT_RIGHT) {
          int amount = (int) b & ~signBits;
          result = action == Decoded.SHIFT_LEFT ? a << amount : (a & -1L >>> signBits) >>> amount;
        } else if (action <= Decoded.XOR) {
          result = action == Decoded.AND ? a & b : a ^ b;
        } else if (action <= Decoded.SUBTRACT) {
          result = action == Decoded.MULTIPLY ? a * b : a - b;
        } else if (action == Decoded.OR) {
          result = a | b;
        } else if (action == Decoded.SHIFT_RIGHT_SIGNED) {
          result = a << signBits >> signBits >> (b & ~signBits);
        } else if (action == Decoded.SET_IF_LESS) {
          result = a < b ? 1 : 0;
        } else if (action == Decoded.SET_IF_BELOW) {
          result = a + Long.MIN_VALUE < b + Long.MIN_VALUE ? 1 : 0;
        } else {
          result = (hart.pc & -Frame.SIZE) + b;
        }
        x[insn.rd] = result << signBits >> signBits;
      } else if (action <= Decoded.STORE) {
        // As Tlb.find does it.
        long address = a + insn.displacement;
        long tag = (address & insn.tagMask) ^ salt;
        int entry = (int) tag >>> Tlb.SLOT_SHIFT & Tlb.SLOT_MASK;
        entry += Tlb.LOAD + (action - Decoded.LOAD) * (Tlb.STORE - Tlb.LOAD);
        if (table[entry] != tag) {
          break;
        }
        int word = ((int) address >>> 3) + (int) table[entry + Tlb.OFFSET];
        int shift = (int) address << 3;
        long value = words[word] >>> shift;
        if (action == Decoded.LOAD) {
          x[insn.loadedInto] = value << insn.spareBits >> insn.spareBits & insn.valueMask;
        } else {
          words[word] ^= ((value ^ b) & insn.valueMask) << shift;
        }
      } else if (action <= Decoded.JUMP) {
        boolean holds = true;
        if (action == Decoded.BRANCH_ON_EQUALITY) {
          holds = a == b;
        } else if (action == Decoded.BRANCH_ON_ORDER) {
          long flip = (long) insn.flipsSigns << 63;
          holds = (a ^ flip) < (b ^ flip);
        } else {
          Instruction jump = insn.instruction;
          x[jump.rd] = (hart.pc & -Frame.SIZE) + insn.targetOffset - jump.imm + jump.length;
        }
        if (holds == insn.takenIf) {
          Decoded target = insn.target;
          if (--budget <= 0
              || target == null
              || (target.visits - target.visitsReported >= reportAfter && insn.leadsToHead)) {
            insn.target = stopAt(hart, page, insn.targetOffset, budget);
            return null;
          }
          target.visits++;
          insn = target;
          continue;
        }
        if (insn.next != null) {
          insn.next.visits++;
        }
      } else {
        break;
      }
      Decoded next = insn.next;
      if (--budget <= 0 || next == null) {
        insn.next = stopAt(hart, page, insn.nextOffset, budget);
        return null;
      }
      insn = next;
    }
    return leaveAt(hart, insn, budget);
  }

  /** Stops before an instruction that needs the slow path, or after a JALR. */
  private static @Nullable Decoded leaveAt(Hart hart, Decoded insn, int budget) {
    Instruction instruction = insn.instruction;
    long nextPc = (hart.pc & -Frame.SIZE) + insn.nextOffset;
    if (insn.action != Decoded.JUMP_REGISTER) {
      hart.pc = nextPc - instruction.length;
      hart.budget = budget;
      return insn;
    }
    hart.pc = (hart.registers[instruction.rs1] + instruction.imm) & ~1;
    hart.registers[instruction.rd] = nextPc;
    hart.budget = budget - 1L;
    return null;
  }

  /** Brings the hart up to date, and returns what the page has decoded at its new pc. */
  private static @Nullable Decoded stopAt(
      Hart hart, @Nullable CodePage page, int offset, int budget) {
    hart.pc = (hart.pc & -Frame.SIZE) + offset;
    hart.budget = budget;
    return page != null && (offset & -Frame.SIZE) == 0 ? page.decoded[offset >> 1] : null;
  }
}
