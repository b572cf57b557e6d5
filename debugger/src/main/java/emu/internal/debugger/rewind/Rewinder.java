package emu.internal.debugger.rewind;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Steps and continues backwards.
 *
 * <p>Going forwards, a watchpoint stops the hart before the access, and GDB then steps over it. So
 * going backwards it stops the hart just after the access, and GDB steps back over it.
 */
public final class Rewinder {
  /** The breakpoints and watchpoints that a search looks for. */
  public interface Targets {
    /** Gives the machine each kind or takes it away, and says whether it now has any. */
    boolean arm(boolean breakpoints, boolean watchpoints);

    /** Whether a hart that the machine stopped at a breakpoint is really at one. */
    boolean isAtBreakpoint(Hart hart);
  }

  /** A snapshot is left this far before each landing, since more steps back usually follow. */
  private static final long FOOTHOLD = 4096;

  private static final long NOWHERE = -1;

  private record Hit(long steps, Stop stop) {}

  private final Timeline timeline;
  private final Machine machine;
  private final Moments moments;
  private final Targets targets;
  private final BooleanSupplier cancelled;

  /** Where a watchpoint was last reported, so that the next move gets past it. */
  private long reportedAt = NOWHERE;

  public Rewinder(Timeline timeline, Targets targets, BooleanSupplier cancelled) {
    this.timeline = timeline;
    this.machine = timeline.machine;
    this.moments = timeline.moments;
    this.targets = targets;
    this.cancelled = cancelled;
  }

  /** Call when the machine moves forwards. */
  public void movedOn() {
    reportedAt = NOWHERE;
  }

  /**
   * Undoes a hart's last step, and all that the others have done since.
   *
   * @return STEP_LIMIT or WATCHPOINT; null if history holds no step of that hart
   */
  public @Nullable Stop stepBack(Hart hart) {
    return unobserved(() -> undoStep(hart));
  }

  /**
   * Goes back to the last breakpoint or watched access.
   *
   * @return BREAKPOINT, WATCHPOINT, or PAUSED if cancelled; null at the start of history
   */
  public @Nullable Stop continueBack() {
    return unobserved(this::searchBack);
  }

  private @Nullable Stop undoStep(Hart hart) {
    Moments.Moment before = moments.beforeLastStepOf(hart);
    if (before == null) {
      return null;
    }
    long after = machine.steps();
    if (machine.harts.size() > 1) {
      RunLimits limits = new RunLimits();
      limits.hart = hart.id;
      limits.hartSteps = hart.steps();
      limits.steps = after;
      targets.arm(false, false);
      timeline.goTo(before);
      replay(limits, false);
      after = machine.steps();
    }
    goTo(after - 1);
    if (after != reportedAt && targets.arm(false, true)) {
      Hit hit = replay(until(after), false);
      if (hit != null) {
        reportedAt = after;
        return hit.stop;
      }
      goTo(after - 1);
    }
    reportedAt = NOWHERE;
    return new Stop(Stop.Reason.STEP_LIMIT, hart.id);
  }

  /** Replays the stretches between snapshots, latest first, until one holds a hit. */
  private @Nullable Stop searchBack() {
    long end = machine.steps();
    while (end > moments.oldest().steps) {
      long start = moments.atOrBefore(end - 1).steps;
      Hit hit = lastHit(start, end);
      if (cancelled.getAsBoolean()) {
        goTo(end);
        return new Stop(Stop.Reason.PAUSED, machine.currentHart().id);
      }
      if (hit != null) {
        goTo(hit.steps);
        reportedAt = hit.stop.watchpoint() != null ? hit.steps : NOWHERE;
        return hit.stop;
      }
      end = start;
    }
    timeline.goTo(moments.oldest());
    reportedAt = NOWHERE;
    return null;
  }

  /** One pass for each kind, since stepping past a breakpoint hides a watchpoint on that step. */
  private @Nullable Hit lastHit(long start, long end) {
    Hit access = null;
    if (targets.arm(false, true)) {
      timeline.goTo(moments.atOrBefore(start));
      access = replay(until(end == reportedAt ? end - 1 : end), true);
    }
    Hit breakpoint = null;
    if (targets.arm(true, false)) {
      timeline.goTo(moments.atOrBefore(access == null ? start : access.steps));
      breakpoint = replay(until(end), true);
    }
    return breakpoint == null || (access != null && access.steps > breakpoint.steps)
        ? access
        : breakpoint;
  }

  private void goTo(long steps) {
    targets.arm(false, false);
    timeline.goTo(moments.atOrBefore(steps));
    if (steps - machine.steps() > 2 * FOOTHOLD) {
      replay(until(steps - FOOTHOLD), false);
      timeline.captureUnlessWithin(FOOTHOLD);
    }
    replay(until(steps), false);
  }

  /** Runs through the past up to a limit, and returns the last hit on the way. */
  private @Nullable Hit replay(RunLimits limits, boolean cancellable) {
    Hit last = null;
    long haltedAt = NOWHERE;
    while (true) {
      Stop stop = timeline.run(limits);
      switch (stop.reason()) {
        case WATCHPOINT -> last = new Hit(machine.steps() + 1, stop);
        case BREAKPOINT -> {
          if (targets.isAtBreakpoint(machine.harts.get(stop.hart()))) {
            last = new Hit(machine.steps(), stop);
          }
        }
        case PAUSED -> {
          if (cancellable && cancelled.getAsBoolean()) {
            return null;
          }
        }
        case TRAP_LOOP -> {
          // The debugger once went on from here.
        }
        case HALTED -> {
          if (haltedAt == machine.steps()) {
            return last;
          }
          haltedAt = machine.steps();
        }
        default -> {
          return last;
        }
      }
    }
  }

  private static RunLimits until(long steps) {
    RunLimits limits = new RunLimits();
    limits.steps = steps;
    return limits;
  }

  /** A search repeats the past many times over, which no trace should show. */
  private @Nullable Stop unobserved(Supplier<@Nullable Stop> move) {
    timeline.captureEdit();
    List<HartListener[]> listeners = machine.harts.stream().map(Hart::listeners).toList();
    for (Hart hart : machine.harts) {
      Arrays.stream(listeners.get(hart.id)).forEach(hart::removeListener);
    }
    Stop stop = move.get();
    for (Hart hart : machine.harts) {
      Arrays.stream(listeners.get(hart.id)).forEach(hart::addListener);
    }
    return stop;
  }
}
