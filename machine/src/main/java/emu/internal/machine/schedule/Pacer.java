package emu.internal.machine.schedule;

import emu.internal.machine.Clock;
import emu.internal.machine.RunLimits;
import emu.internal.machine.console.ConsoleInput;

/** Spends idle guest time asleep on the host. Nothing here changes what the guest computes. */
final class Pacer {
  /**
   * Guest time may lag the wall clock by this much and catch up; beyond it, the lag is forgiven.
   */
  private static final long MOST_LAG_NANOS = 100_000_000;

  private static final long MOST_LEAD_NANOS = 10_000_000;
  private static final long LONGEST_SLEEP_NANOS = 60_000_000_000L;

  /**
   * How long a slow pipe is waited for, so that its input arrives at the same step in every run.
   */
  private static final long GRACE_NANOS = 1_000_000_000;

  private static final long PACED_GRACE_NANOS = 50_000_000;

  private final Clock clock;
  private final ConsoleInput input;

  /** The wall-clock time of guest cycle zero. */
  private long origin;

  private boolean anchored;
  private long gracedAt = -1;

  Pacer(Clock clock, ConsoleInput input) {
    this.clock = clock;
    this.input = input;
  }

  /** Waits a moment for input, once for each silence; false if that moment has been spent. */
  boolean allowGrace(RunLimits limits) {
    long taken = input.bytesTaken();
    if (gracedAt == taken || (limits.paceIdle && taken > 0)) {
      return false;
    }
    gracedAt = taken;
    sleep(limits.paceIdle ? PACED_GRACE_NANOS : GRACE_NANOS, limits);
    return true;
  }

  /** Lets guest time pass with the wall clock up to a cycle, or until something happens. */
  void waitUntil(long cycle, RunLimits limits) {
    long now = System.nanoTime();
    long guestNow = clock.cycles() * Clock.NANOS_PER_CYCLE;
    long lead = anchored ? origin + guestNow - now : 0;
    origin = now - guestNow + Math.max(-MOST_LAG_NANOS, Math.min(lead, MOST_LEAD_NANOS));
    anchored = true;
    long target = Math.min(cycle, clock.cycles() + LONGEST_SLEEP_NANOS / Clock.NANOS_PER_CYCLE);
    sleep(origin + target * Clock.NANOS_PER_CYCLE - now, limits);
    clock.skipTo(Math.min(target, (System.nanoTime() - origin) / Clock.NANOS_PER_CYCLE));
  }

  private void sleep(long nanos, RunLimits limits) {
    boolean timed = limits.wallDeadline != RunLimits.NONE;
    long allowed = timed ? Math.min(nanos, limits.wallDeadline - System.nanoTime()) : nanos;
    input.host.await(allowed, input.isDrained());
  }
}
