package emu.internal.machine;

/**
 * How far one call of {@link Machine#run} may go. Limits are absolute, and none changes the run.
 */
public final class RunLimits {
  public static final long NONE = Long.MAX_VALUE;

  /** The guest time to stop at, in cycles: see {@link Clock#cyclesIn}. */
  public long cycles = NONE;

  /** The value of {@link Clock#idleCycles} to stop at. It ends a run as {@link #cycles} does. */
  public long idleCycles = NONE;

  /** The value of {@link Machine#steps} to stop at. */
  public long steps = NONE;

  /** The hart that {@link #hartSteps} applies to. */
  public int hart;

  /** The step count of one hart to stop at. The others still take their turns meanwhile. */
  public long hartSteps = NONE;

  /** The value of {@link System#nanoTime} to stop at. */
  public long wallDeadline = NONE;

  /** Whether idle guest time passes at the speed of the wall clock, instead of being skipped. */
  public boolean paceIdle;

  /** Sets {@link #wallDeadline} so many seconds from now. */
  public void timeOutIn(double seconds) {
    wallDeadline = System.nanoTime() + (long) Math.min(seconds * 1e9, 1e18);
  }

  /** Whether {@link #wallDeadline} has passed. */
  public boolean isOverdue() {
    return wallDeadline != NONE && System.nanoTime() - wallDeadline >= 0;
  }

  public RunLimits copy() {
    RunLimits copy = new RunLimits();
    copy.cycles = cycles;
    copy.idleCycles = idleCycles;
    copy.steps = steps;
    copy.hart = hart;
    copy.hartSteps = hartSteps;
    copy.wallDeadline = wallDeadline;
    copy.paceIdle = paceIdle;
    return copy;
  }
}
