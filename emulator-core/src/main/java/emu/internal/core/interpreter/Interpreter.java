package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.isa.Instruction;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Mmu;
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
    int budget = (int) hart.budget;
    Decoded insn = first;
    while (true) {
      int action = insn.action;
      long a = x[insn.rs1];
      if (action < Decoded.LOAD) {
        long b = x[insn.rs2] + insn.imm;
        long result;
        if (action == Decoded.ADD) {
          result = a + b;
        } else if (action <= Decoded.SHIFT_RIGHT) {
          int amount = (int) b & insn.operandMask;
          result = action == Decoded.SHIFT_LEFT ? a << amount : (a & insn.mask) >>> amount;
        } else if (action <= Decoded.XOR) {
          result = action == Decoded.AND ? a & b : a ^ b;
        } else if (action <= Decoded.SUBTRACT) {
          result = action == Decoded.MULTIPLY ? a * b : a - b;
        } else if (action == Decoded.OR) {
          result = a | b;
        } else if (action == Decoded.SHIFT_RIGHT_SIGNED) {
          result = a << insn.signBits >> insn.signBits >> (b & insn.operandMask);
        } else if (action == Decoded.SET_IF_LESS) {
          result = (a ^ insn.mask) < (b ^ insn.mask) ? 1 : 0;
        } else {
          result = (hart.pc & -Frame.SIZE) + insn.offset + b;
        }
        x[insn.rd] = result << insn.signBits >> insn.signBits;
      } else if (action <= Decoded.STORE) {
        // As Tlb.find does it.
        long address = a + insn.imm;
        Mmu mmu = hart.mmu;
        long tag = (address & insn.operandMask) ^ mmu.salt;
        int slot = (int) tag >>> Tlb.SLOT_SHIFT & Tlb.SLOT_MASK;
        int shift = (int) address << 3;
        long[] table = mmu.tlb.table;
        long[] words = mmu.tlb.store.words;
        if (action == Decoded.LOAD) {
          if (table[slot + Tlb.LOAD] != tag) {
            break;
          }
          int word = ((int) address >>> 3) + (int) table[slot + (Tlb.LOAD + Tlb.OFFSET)];
          x[insn.rd] = words[word] >>> shift << insn.signBits >> insn.signBits & insn.mask;
        } else {
          if (table[slot + Tlb.STORE] != tag) {
            break;
          }
          int word = ((int) address >>> 3) + (int) table[slot + (Tlb.STORE + Tlb.OFFSET)];
          words[word] ^= ((words[word] >>> shift ^ x[insn.rs2]) & insn.mask) << shift;
        }
      } else if (action <= Decoded.JUMP) {
        boolean holds = true;
        if (action == Decoded.BRANCH_ON_EQUALITY) {
          holds = a == x[insn.rs2];
        } else if (action == Decoded.BRANCH_ON_ORDER) {
          holds = (a ^ insn.mask) < (x[insn.rs2] ^ insn.mask);
        } else {
          x[insn.rd] = (hart.pc & -Frame.SIZE) + insn.offset + insn.instruction.length;
        }
        if (holds == insn.takenIf) {
          Decoded target = insn.target;
          if (--budget <= 0
              || target == null
              || (insn.leadsToHead && target.visits - target.visitsReported >= reportAfter)) {
            insn.target = stopAt(hart, page, insn.offset + insn.imm, budget);
            return null;
          }
          target.visits++;
          insn = target;
          continue;
        }
        if (insn.next != null) {
          insn.next.visits++;
        }
      } else if (action == Decoded.JUMP_REGISTER) {
        x[insn.rd] = (hart.pc & -Frame.SIZE) + insn.offset + insn.instruction.length;
        hart.pc = (a + insn.imm) & ~1;
        hart.budget = budget - 1L;
        return null;
      } else {
        break;
      }
      Decoded next = insn.next;
      if (--budget <= 0 || next == null) {
        insn.next = stopAt(hart, page, insn.offset + insn.instruction.length, budget);
        return null;
      }
      insn = next;
    }
    stopAt(hart, null, insn.offset, budget);
    return insn;
  }

  /** Brings the hart up to date, and returns what the page has decoded at its new pc. */
  private static @Nullable Decoded stopAt(
      Hart hart, @Nullable CodePage page, int offset, int budget) {
    hart.pc = (hart.pc & -Frame.SIZE) + offset;
    hart.budget = budget;
    return page != null && (offset & -Frame.SIZE) == 0 ? page.decoded[offset >> 1] : null;
  }
}
