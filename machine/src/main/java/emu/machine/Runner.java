package emu.machine;

import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import emu.internal.machine.Stop.Reason;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Predicate;

/** Runs a machine for a bounded guest time, and explains a wait that came to nothing. */
final class Runner {
  /** How often, in real time, to see whether the thread was interrupted. */
  private static final double INTERRUPT_CHECK_SECONDS = 0.1;

  private final Machine machine;
  private final Transcript transcript;
  private Stop last = new Stop(Reason.PAUSED, 0);

  Runner(Machine machine, Transcript transcript) {
    this.machine = machine;
    this.transcript = transcript;
  }

  GuestState state() {
    return switch (last.reason()) {
      case POWER_OFF, REBOOT -> GuestState.POWERED_OFF;
      case FAILURE -> GuestState.FAILED;
      case HALTED -> GuestState.HALTED;
      case TRAP_LOOP -> GuestState.TRAP_LOOP;
      default -> GuestState.RUNNING;
    };
  }

  /**
   * Runs until a stop is the wanted one, the guest can go no further, or the time is spent.
   *
   * @param goal what is being waited for, to follow the words "waiting for"
   * @return whether the last stop was the wanted one
   */
  boolean run(Duration guestTime, String goal, Predicate<Stop> wanted) {
    if (state() == GuestState.POWERED_OFF || state() == GuestState.FAILED) {
      return wanted.test(last);
    }
    RunLimits limits = new RunLimits();
    double seconds = guestTime.getSeconds() + guestTime.getNano() / 1e9;
    limits.cycles = machine.clock.cycles() + Clock.cyclesIn(seconds);
    do {
      if (Thread.currentThread().isInterrupted()) {
        throw failure(goal, "the thread was interrupted");
      }
      limits.timeOutIn(INTERRUPT_CHECK_SECONDS);
      last = machine.run(limits);
      if (wanted.test(last)) {
        return true;
      }
    } while (last.reason() == Reason.PAUSED || last.reason() == Reason.TIMEOUT);
    if (last.reason() == Reason.OUTPUT_FAILED) {
      throw failure(goal, "the guest printed more than " + Transcript.LIMIT_MIB + " MiB");
    }
    return false;
  }

  /** Like {@link #run}, but any other ending is an exception. */
  void await(Duration guestTime, String goal, Predicate<Stop> wanted) {
    if (!run(guestTime, goal, wanted)) {
      throw failure(
          goal,
          switch (state()) {
            case RUNNING ->
                "the wait limit, " + guestTime.toMillis() + " ms of guest time, ran out";
            case HALTED -> "the guest halted";
            case POWERED_OFF -> "the guest powered off";
            case FAILED -> "the guest reported failure, code " + last.code();
            case TRAP_LOOP -> "the guest fell into a trap loop";
          });
    }
  }

  private GuestException failure(String goal, String instead) {
    return new GuestException(
        String.format(
            Locale.ROOT,
            "while waiting for %s, %s.\nHart %d is at %s, after %.3f s of guest time.\n%s",
            goal,
            instead,
            last.hart(),
            new Inspector(machine).describe(machine.harts.get(last.hart()).pc),
            machine.clock.seconds(),
            transcript.tail()));
  }
}
