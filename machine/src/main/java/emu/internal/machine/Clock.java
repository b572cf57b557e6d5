package emu.internal.machine;

import emu.internal.core.GuestClock;
import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.mmu.Restorable;
import java.util.List;

/**
 * Guest time: one cycle for each step of any hart, plus the idle time that was skipped. It never
 * depends on the host, unless the user asks for the host's clock.
 */
public final class Clock implements GuestClock, Restorable {
  /** At this rate ucore's output is ordered as on QEMU; at a fifth of it, scheduling changes. */
  public static final long CYCLES_PER_SECOND = 100_000_000;

  public static final int TIMEBASE = 10_000_000;
  public static final int NANOS_PER_CYCLE = 10;

  private static final int CYCLES_PER_TICK = (int) (CYCLES_PER_SECOND / TIMEBASE);

  /** On the host's clock, timers are looked at this often. */
  private static final int HOST_CLOCK_SLICE = 50_000;

  private final List<Hart> harts;
  private final boolean followsHost;
  private long skipped;
  private long timeOffset;
  private long hostNanos;
  private long hostStart;
  private boolean running;

  Clock(List<Hart> harts, boolean followsHost) {
    this.harts = harts;
    this.followsHost = followsHost;
  }

  public static long cyclesIn(double seconds) {
    return (long) Math.min(Math.rint(seconds * CYCLES_PER_SECOND), 1e18);
  }

  public double seconds() {
    return (double) cycles() / CYCLES_PER_SECOND;
  }

  public boolean followsHost() {
    return followsHost;
  }

  /** The steps of all harts together. */
  public long steps() {
    long steps = 0;
    for (int i = 0; i < harts.size(); i++) {
      steps += harts.get(i).steps();
    }
    return steps;
  }

  @Override
  public long cycles() {
    if (followsHost) {
      return skipped
          + (hostNanos + (running ? System.nanoTime() - hostStart : 0)) / NANOS_PER_CYCLE;
    }
    return skipped + steps();
  }

  @Override
  public long time() {
    return cycles() / CYCLES_PER_TICK + timeOffset;
  }

  /** Sets what {@link #time} gives now. */
  public void setTime(long time) {
    timeOffset += time - time();
    for (Hart hart : harts) {
      hart.interrupts.deadlinesChanged();
    }
  }

  @Override
  public void reschedule() {
    for (int i = 0; i < harts.size(); i++) {
      harts.get(i).endSlice();
    }
  }

  /**
   * The cycle at which {@code mtime} reaches a deadline; {@link RunLimits#NONE} if it never will.
   */
  public long cycleOf(long deadline) {
    long ticks = cycles() / CYCLES_PER_TICK;
    long now = ticks + timeOffset;
    long ahead = Long.compareUnsigned(deadline, now) > 0 ? deadline - now : 0;
    // Guests write any huge value to mean never. The horizon is about a century away.
    boolean never = deadline == Interrupts.NEVER || ahead < 0 || ahead + ticks > 1L << 55;
    return never ? RunLimits.NONE : (ticks + ahead) * CYCLES_PER_TICK;
  }

  /** How many steps may run before the given cycle must be looked out for. */
  public long stepsUntil(long cycle) {
    return followsHost ? HOST_CLOCK_SLICE : cycle - cycles();
  }

  /** The part of guest time in which every hart was idle. */
  public long idleCycles() {
    return skipped;
  }

  /** Lets idle time pass. */
  public void skipTo(long cycle) {
    skipped += Math.max(0, cycle - cycles());
  }

  /** Even the host's clock stands still while the machine does. */
  void setRunning(boolean nowRunning) {
    if (followsHost) {
      long now = System.nanoTime();
      hostNanos += running ? now - hostStart : 0;
      hostStart = now;
    }
    running = nowRunning;
  }

  @Override
  public Runnable checkpoint() {
    long savedSkipped = skipped;
    long savedOffset = timeOffset;
    long savedNanos = hostNanos;
    return () -> {
      skipped = savedSkipped;
      timeOffset = savedOffset;
      hostNanos = savedNanos;
    };
  }
}
