package emu.internal.debugger.gdb;

import emu.internal.core.Hart;
import emu.internal.debugger.crash.Verdict;
import emu.internal.debugger.monitor.RunControl;
import emu.internal.debugger.rewind.Rewinder;
import emu.internal.debugger.rewind.Timeline;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import emu.internal.mmu.Watchpoint;
import org.jspecify.annotations.Nullable;

/**
 * The guest under a GDB server: it moves as GDB asks, and tells GDB why it stopped. It outlives any
 * one connection, and so does its history. Only the machine's thread uses it.
 */
final class Debuggee implements RunControl.Driver {
  // Signals, as GDB numbers them. With none, GDB just says "Program stopped".
  private static final String NO_SIGNAL = "00";
  private static final String SIGINT = "02";
  private static final String SIGTRAP = "05";
  private static final String SIGKILL = "09";

  /** How long a step waits on an idle guest before the guest is sent round its loop again. */
  private static final long STEP_PATIENCE_NANOS = 250_000_000;

  final RunControl control;
  final Machine machine;
  final StopPoints points;
  final Timeline timeline;
  private final Rewinder rewinder;

  /** The hart that GDB looks at. Each stop chooses one, and so can GDB. */
  Hart selected;

  private @Nullable Connection gdb;

  /** Null unless GDB is waiting for a stop. */
  private @Nullable Motion motion;

  private long stepEnd;
  private String stopReply = "";

  /** The breakpoint or watchpoint that the machine stands before, having run forwards into it. */
  private @Nullable Stop standingAt;

  /** A hart that runs the kernel where it was loaded, and that GDB sees where it was linked. */
  private @Nullable Hart shownLinked;

  private boolean sawEndOfRecording;

  Debuggee(RunControl control) {
    this.control = control;
    this.machine = control.machine;
    this.points = new StopPoints(machine);
    this.timeline = new Timeline(control);
    this.rewinder = new Rewinder(timeline, points, control::isWanted);
    this.selected = machine.harts.get(0);
  }

  /** Stops the guest for a new connection. */
  void attach(Connection connection) {
    gdb = connection;
    control.setDebuggerAttached(true);
    stop(SIGTRAP, machine.steps() == 0 ? machine.harts.get(0) : machine.currentHart(), "");
  }

  /** Forgets GDB and its breakpoints. The guest runs on, or stays stopped, as it was. */
  void detach() {
    gdb = null;
    motion = null;
    shownLinked = null;
    points.clear();
    control.setDebuggerAttached(false);
  }

  boolean isMoving() {
    return motion != null;
  }

  String stopReply() {
    return stopReply;
  }

  void resume(Motion wanted) {
    motion = wanted;
    stepEnd = wanted.hart().steps() + 1;
    control.setHeld(false);
    if (wanted.kind() == Motion.Kind.CONTINUE || wanted.kind() == Motion.Kind.STEP) {
      rewinder.movedOn();
      points.arm(true, true);
      // GDB lifts a breakpoint to step over it, and a watchpoint on that step must still fire.
      machine.setPassingDebugStop(standingAt != null && isStillSet(standingAt));
    }
    standingAt = null;
  }

  private boolean isStillSet(Stop stop) {
    Watchpoint watchpoint = stop.watchpoint();
    return watchpoint != null
        ? points.hasWatchpoint(watchpoint)
        : points.isAtBreakpoint(hartOf(stop));
  }

  void interrupt() {
    if (motion != null) {
      report(SIGINT, motion.alone() ? motion.hart() : machine.currentHart(), "");
    }
  }

  void guestChanged() {
    standingAt = null;
    timeline.guestChanged();
  }

  long readRegister(Hart hart, int number) {
    boolean linked = number == RegisterMap.PC && hart == shownLinked;
    return linked ? points.linkedPc(hart) : RegisterMap.read(hart, number);
  }

  boolean writeRegister(Hart hart, int number, long value) {
    if (value == readRegister(hart, number)) {
      return true;
    }
    boolean linked = number == RegisterMap.PC && hart == shownLinked;
    boolean written = RegisterMap.write(hart, number, linked ? points.loadAddress(value) : value);
    if (written) {
      guestChanged();
    }
    return written;
  }

  @Override
  public @Nullable Stop advance() {
    Motion now = motion;
    if (now == null) {
      Stop stop = timeline.run(limits(control.limits.copy()));
      return stop.reason() == Stop.Reason.PAUSED ? null : stop;
    }
    switch (now.kind()) {
      case STEP_BACK -> wentBack(now, rewinder.stepBack(now.hart()));
      case CONTINUE_BACK -> wentBack(now, rewinder.continueBack());
      case STEP -> {
        return step(now);
      }
      case CONTINUE -> {
        return wentForward(now, timeline.run(limits(control.limits.copy())));
      }
    }
    return null;
  }

  /** The step limit is the end of a recording, which an edited guest has left behind. */
  private RunLimits limits(RunLimits limits) {
    limits.steps = timeline.wasEdited() ? RunLimits.NONE : limits.steps;
    return limits;
  }

  private @Nullable Stop step(Motion now) {
    Hart hart = now.hart();
    RunLimits limits = limits(control.limitsFor(STEP_PATIENCE_NANOS));
    limits.hart = hart.id;
    limits.hartSteps = stepEnd;
    long before = machine.steps();
    Stop stop = timeline.run(limits);
    boolean executing = hart.state == Hart.State.RUNNING;
    if (stop.reason() == Stop.Reason.STEP_LIMIT && hart.steps() >= stepEnd) {
      stepEnd++;
      if (!now.rangeHolds(readRegister(hart, RegisterMap.PC))) {
        report(SIGTRAP, hart, "");
      }
    } else if (stop.reason() == Stop.Reason.TIMEOUT) {
      if (executing && machine.steps() == before && isWaitingForKey()) {
        guestChanged();
      }
    } else if (stop.reason() != Stop.Reason.HALTED || !executing || now.rangeEnd() != 0) {
      return wentForward(now, stop);
    }
    return null;
  }

  /** Asked after a step made no headway. A busy host alone must not count as that. */
  private boolean isWaitingForKey() {
    return machine.console.input.host.isOpen()
        && !machine.console.input.isReplaying()
        && !control.isOverdue();
  }

  private @Nullable Stop wentForward(Motion now, Stop stop) {
    Hart hart = hartOf(stop);
    Hart speaker = now.alone() ? now.hart() : hart;
    switch (stop.reason()) {
      case PAUSED -> {}
      case BREAKPOINT, WATCHPOINT -> {
        if (speaker == hart && isStillSet(stop)) {
          standingAt = stop;
          reportHit(stop);
        }
      }
      case STEP_LIMIT -> report(SIGTRAP, speaker, "replaylog:end;");
      case TRAP_LOOP -> explain(stop, speaker);
      case HALTED -> {
        // Idle time would be skipped up to the limit, so the limit has as good as come.
        RunLimits limits = control.limits;
        boolean limited = Math.min(limits.cycles, limits.idleCycles) != RunLimits.NONE;
        if (limited && !limits.paceIdle && now.kind() == Motion.Kind.CONTINUE) {
          return stop;
        }
        explain(stop, speaker);
      }
      case POWER_OFF, FAILURE, REBOOT -> {
        // Whoever debugs a recording wants to look back from its end.
        if (limits(control.limits.copy()).steps == RunLimits.NONE || sawEndOfRecording) {
          return stop;
        }
        sawEndOfRecording = true;
        explain(stop, speaker);
      }
      default -> {
        return stop;
      }
    }
    return null;
  }

  private void wentBack(Motion now, @Nullable Stop stop) {
    sawEndOfRecording = false;
    if (stop == null) {
      report(SIGTRAP, now.hart(), "replaylog:begin;");
      return;
    }
    switch (stop.reason()) {
      case PAUSED -> {
        // The search gave way to a request. Unless that is Ctrl-C, it goes on from here.
      }
      case STEP_LIMIT -> report(SIGTRAP, now.hart(), "");
      default -> reportHit(stop);
    }
  }

  private void reportHit(Stop stop) {
    Hart hart = hartOf(stop);
    Watchpoint watched = stop.watchpoint();
    if (watched != null) {
      String kind = !watched.onLoad() ? "watch:" : watched.onStore() ? "awatch:" : "rwatch:";
      report(SIGTRAP, hart, kind + Long.toHexString(watched.address()) + ";");
      return;
    }
    // GDB knows its breakpoint only by the address that it asked for.
    boolean linked = !points.hasBreakpoint(hart.pc);
    if (linked && shownLinked != hart) {
      say(
          "the pc is really 0x"
              + Long.toHexString(hart.pc)
              + "; GDB sees link addresses until the kernel jumps to them\n");
    }
    shownLinked = linked ? hart : null;
    report(SIGTRAP, hart, "");
  }

  private void explain(Stop stop, Hart hart) {
    Verdict verdict = Verdict.of(machine, stop);
    say(verdict.summary() + "\n" + verdict.details());
    report(NO_SIGNAL, hart, "");
  }

  /** Tells a GDB that is waiting that the run is over. */
  void ended(Stop stop) {
    if (gdb == null || motion == null) {
      return;
    }
    Connection connection = gdb;
    say(Verdict.of(machine, stop).summary() + "\n");
    connection.send(
        switch (stop.reason()) {
          case POWER_OFF, REBOOT, HALTED, GUEST_TIME -> "W00";
          case FAILURE -> "W01";
          default -> "X" + SIGKILL;
        });
  }

  private void say(String lines) {
    if (gdb != null) {
      gdb.print("emu: " + lines);
    }
  }

  private void report(String signal, Hart hart, String reason) {
    stop(signal, hart, reason);
    if (gdb != null) {
      gdb.send(stopReply);
    }
  }

  private void stop(String signal, Hart hart, String reason) {
    motion = null;
    selected = hart;
    if (shownLinked != null && points.linkedPc(shownLinked) == shownLinked.pc) {
      shownLinked = null;
    }
    stopReply = "T" + signal + reason + "thread:" + (hart.id + 1) + ";";
    control.setHeld(true);
  }

  private Hart hartOf(Stop stop) {
    return machine.harts.get(stop.hart());
  }
}
