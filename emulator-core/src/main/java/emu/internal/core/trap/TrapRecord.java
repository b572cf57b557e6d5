package emu.internal.core.trap;

import emu.internal.core.isa.Registers;
import emu.internal.mmu.Regime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a hart was doing when it took a trap. */
public final class TrapRecord {
  private static final int FRAME_POINTER = 8;

  public final long cause;
  public final long value;
  public final long pc;

  /** The privilege level that trapped. */
  public final int privilege;

  /** How loads and stores were being translated. */
  public final Regime regime;

  /** Where the trap went. */
  public final long vector;

  /** The privilege level that took the trap. */
  public final int handler;

  /** Whether the code that takes the trap had ever set its own vector. */
  public final boolean vectorWasSet;

  /** The hart's step count. */
  public final long step;

  private final long @Nullable [] registers;

  // All that a backtrace needs, so that system calls and interrupts need not copy every register.
  private final long returnAddress;
  private final long stackPointer;
  private final long framePointer;

  TrapRecord(
      long cause,
      long value,
      long pc,
      int privilege,
      Regime regime,
      long vector,
      int handler,
      boolean vectorWasSet,
      long step,
      long[] live) {
    this.cause = cause;
    this.value = value;
    this.pc = pc;
    this.privilege = privilege;
    this.regime = regime;
    this.vector = vector;
    this.handler = handler;
    this.vectorWasSet = vectorWasSet;
    this.step = step;
    boolean worthKeeping = Cause.isFault(cause) || !vectorWasSet;
    registers = worthKeeping ? Arrays.copyOf(live, Registers.F0) : null;
    returnAddress = live[Registers.RA];
    stackPointer = live[Registers.SP];
    framePointer = live[FRAME_POINTER];
  }

  /**
   * x0 to x31. All are kept for a fault, and for a trap to a vector that was never set; otherwise
   * only ra, sp and s0 are, and the rest read as zero.
   */
  public long[] registers() {
    if (registers != null) {
      return registers.clone();
    }
    long[] few = new long[Registers.F0];
    few[Registers.RA] = returnAddress;
    few[Registers.SP] = stackPointer;
    few[FRAME_POINTER] = framePointer;
    return few;
  }

  /** Whether the same instruction trapped in the same way. */
  public boolean repeats(TrapRecord earlier) {
    return cause == earlier.cause && pc == earlier.pc && value == earlier.value;
  }
}
