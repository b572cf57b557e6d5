package emu.internal.debugger.rewind;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;

/**
 * Runs a machine so that it can go back. A run is deterministic, so any past step is reached by
 * returning to a snapshot before it and running forward. Where snapshots fall changes nothing.
 */
public final class Timeline {
  private static final long DEFAULT_BUDGET = 256L << 20;
  private static final long SHORTEST_INTERVAL = 1 << 20;

  /** Snapshots are about this far apart in real time, which is what one step back may cost. */
  private static final long INTERVAL_NANOS = 25_000_000;

  /** They move further apart where they would take more than this share of the time. */
  private static final int RUN_TIME_PER_SNAPSHOT_TIME = 10;

  final Machine machine;
  final Moments moments;
  private final RunControl control;

  private long interval = SHORTEST_INTERVAL;
  private long nextSnapshotAt;
  private long nanosRun;
  private boolean editPending;
  private boolean edited;

  /** History starts now. */
  public Timeline(RunControl control) {
    this(control, Math.min(DEFAULT_BUDGET, Runtime.getRuntime().maxMemory() / 4));
  }

  Timeline(RunControl control, long budget) {
    this.control = control;
    this.machine = control.machine;
    this.moments = new Moments(machine, budget);
    // A run by the host's clock cannot be repeated, so further snapshots would be of no use.
    nextSnapshotAt = isReversible() ? machine.steps() + interval : RunLimits.NONE;
  }

  public boolean isReversible() {
    return !machine.clock.followsHost();
  }

  /** Call after changing the guest. What came after is forgotten, and the past is kept. */
  public void guestChanged() {
    machine.guestChanged();
    editPending = isReversible();
    edited = true;
  }

  /** Whether the guest was ever changed from outside. */
  public boolean wasEdited() {
    return edited;
  }

  /** As {@link Machine#run}. In the past, it repeats what happened, edits included. */
  public Stop run(RunLimits limits) {
    captureEdit();
    RunLimits slice = limits.copy();
    while (true) {
      Moments.Moment edit = moments.nextEditAfter(machine.steps());
      slice.steps = Math.min(limits.steps, nextSnapshotAt);
      slice.steps = edit == null ? slice.steps : Math.min(slice.steps, edit.steps);
      long start = System.nanoTime();
      Stop stop = control.runMachine(slice);
      nanosRun += System.nanoTime() - start;
      if (edit != null && machine.steps() == edit.steps) {
        goTo(edit);
      } else if (machine.steps() >= nextSnapshotAt) {
        captureOnSchedule();
      }
      if (stop.reason() != Stop.Reason.STEP_LIMIT
          || machine.steps() >= limits.steps
          || machine.harts.get(limits.hart).steps() >= limits.hartSteps) {
        return stop;
      }
    }
  }

  void captureEdit() {
    if (editPending) {
      editPending = false;
      moments.capture(true);
    }
  }

  void goTo(Moments.Moment moment) {
    moments.goTo(moment);
    nextSnapshotAt = moment.steps + interval;
    nanosRun = 0;
  }

  /** Takes a snapshot, unless there is one within so many steps before here. */
  void captureUnlessWithin(long steps) {
    if (machine.steps() - moments.atOrBefore(machine.steps()).steps > steps) {
      moments.capture(false);
    }
  }

  private void captureOnSchedule() {
    long start = System.nanoTime();
    captureUnlessWithin(interval / 2);
    long cost = System.nanoTime() - start;
    long wanted = Math.max(INTERVAL_NANOS, RUN_TIME_PER_SNAPSHOT_TIME * cost);
    if (nanosRun < wanted / 2) {
      interval *= 2;
    } else if (nanosRun > wanted * 2) {
      interval = Math.max(SHORTEST_INTERVAL, interval / 2);
    }
    nextSnapshotAt = machine.steps() + interval;
    nanosRun = 0;
  }
}
