package emu.internal.core.trap;

import emu.internal.mmu.Regime;
import org.jspecify.annotations.Nullable;

/** What a hart was doing when it took a trap. */
public final class TrapRecord {
  public final long cause;
  public final long value;
  public final long pc;

  /** The privilege level that trapped. */
  public final int privilege;

  /** How loads and stores were being translated. */
  public final Regime regime;

  /** Where the trap went. */
  public final long vector;

  /** Whether the code that takes the trap had ever set its own vector. */
  public final boolean vectorWasSet;

  /** The hart's step count. */
  public final long step;

  private final long @Nullable [] registers;

  TrapRecord(
      long cause,
      long value,
      long pc,
      int privilege,
      Regime regime,
      long vector,
      boolean vectorWasSet,
      long step,
      long @Nullable [] registers) {
    this.cause = cause;
    this.value = value;
    this.pc = pc;
    this.privilege = privilege;
    this.regime = regime;
    this.vector = vector;
    this.vectorWasSet = vectorWasSet;
    this.step = step;
    this.registers = registers;
  }

  /** x0 to x31. Kept for faults, and for traps to a vector that was never set; else null. */
  public long @Nullable [] registers() {
    return registers == null ? null : registers.clone();
  }
}
