package emu.internal.machine.schedule;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import java.util.Arrays;

/** Notices a hart coming back to exactly the state that it was in, and decides how long to look. */
final class LoopFinder {
  /** Enough for {@code j .}, a spin lock or a loop that rereads a word. */
  static final int SHORT_SEARCH = 32;

  /** Enough for a scheduler that scans its whole process table. */
  private static final int LONGEST_SEARCH = 1 << 15;

  private static final int PROMPT_SEARCH = 1 << 12;

  /** A searched step costs as much as dozens of others, so long searches are this rare at least. */
  private static final int STEPS_PER_SEARCHED_STEP = 256;

  private static final long LONGEST_PAUSE = 1L << 29;

  private static final Csr[] COMPARED = {
    Csr.SATP,
    Csr.SSCRATCH,
    Csr.MSCRATCH,
    Csr.SEPC,
    Csr.MEPC,
    Csr.STVEC,
    Csr.MTVEC,
    Csr.SCAUSE,
    Csr.MCAUSE,
    Csr.STVAL,
    Csr.MTVAL
  };

  private final Hart hart;

  /** The registers, and then the pc and the CSRs. Arrays here are replaced, never changed. */
  private long[] mark = {};

  private long markedAt;
  private long pause = 2L * SHORT_SEARCH * STEPS_PER_SEARCHED_STEP;
  private long busySteps;

  /** The length of the last long loop found. It can be tested again at full speed. */
  long knownPeriod;

  LoopFinder(Hart hart) {
    this.hart = hart;
  }

  void mark() {
    mark = state();
    markedAt = hart.steps();
  }

  long stepsSinceMark() {
    return hart.steps() - markedAt;
  }

  boolean isBackAtMark() {
    return hart.pc == mark[Registers.DISCARD] && Arrays.equals(mark, state());
  }

  private long[] state() {
    int next = Registers.DISCARD;
    long[] state = Arrays.copyOf(hart.registers, next + 5 + COMPARED.length);
    state[next++] = hart.pc;
    state[next++] = hart.csrs.status;
    state[next++] = hart.interrupts.enabled;
    state[next++] = hart.privilege;
    state[next++] = hart.csrs.read(Csr.FCSR.number);
    for (Csr csr : COMPARED) {
      state[next++] = hart.csrs.get(csr);
    }
    return state;
  }

  /** How many single steps to spend on the next search. */
  long nextSearchLength(boolean promptIsRepeating) {
    if (busySteps < pause) {
      return promptIsRepeating ? PROMPT_SEARCH : SHORT_SEARCH;
    }
    long length = Math.min(LONGEST_SEARCH, pause / STEPS_PER_SEARCHED_STEP);
    busySteps = 0;
    pause = Math.min(LONGEST_PAUSE, pause * 2);
    return length;
  }

  void found(long period) {
    if (period > SHORT_SEARCH && period != knownPeriod) {
      knownPeriod = period;
      pause = Math.min(pause, (long) LONGEST_SEARCH * STEPS_PER_SEARCHED_STEP);
    }
  }

  void ranBusily(long steps) {
    busySteps += steps;
  }

  void copyFrom(LoopFinder other) {
    mark = other.mark;
    markedAt = other.markedAt;
    pause = other.pause;
    busySteps = other.busySteps;
    knownPeriod = other.knownPeriod;
  }
}
