package emu.internal.machine.schedule;

import emu.internal.core.Engine;
import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.machine.Clock;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import emu.internal.machine.Stop.Reason;
import emu.internal.machine.board.Board;
import emu.internal.machine.console.Console;
import emu.internal.machine.console.InputEvent;
import emu.internal.mmu.Restorable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The main loop. Harts take turns on one thread, timers fire at exact steps, and when every hart is
 * idle the clock jumps to the next deadline. What it does depends on the guest and its input alone:
 * not on the engine, the host, or where a run is stopped and resumed.
 */
public final class Scheduler implements Restorable {
  private final List<Hart> harts;
  private final Engine engine;
  private final Board board;
  private final Clock clock;
  private final Console console;
  private final Rota rota;
  private final Pacer pacer;

  private volatile boolean pauseWanted;

  /** The step count at which a breakpoint or watchpoint was reported, and must not be again. */
  private long debugStopAt = -1;

  private long pollsAtLastSkip;

  public Scheduler(Engine engine, Board board, Clock clock, Console console, long seed) {
    this.harts = board.harts();
    this.engine = engine;
    this.board = board;
    this.clock = clock;
    this.console = console;
    this.rota = new Rota(harts, console, seed);
    this.pacer = new Pacer(clock, console.input);
  }

  public Stop run(RunLimits limits) {
    Stop stop = board.settle(currentHart().id);
    while (stop == null) {
      long nextTimer = updateTimers();
      stop = limitReached(limits);
      if (stop == null) {
        stop = rota.current().isOver() ? changeTurn(limits) : runSlice(limits, nextTimer);
      }
    }
    return stop;
  }

  /** Raises the timer interrupts that are due, and returns the cycle of the next. */
  private long updateTimers() {
    long now = clock.time();
    long deadline = Interrupts.NEVER;
    for (int i = 0; i < harts.size(); i++) {
      Interrupts interrupts = harts.get(i).interrupts;
      interrupts.updateTimers(now);
      deadline = Interrupts.earlier(deadline, interrupts.nextDeadline(-1));
    }
    return clock.cycleOf(deadline);
  }

  private @Nullable Stop limitReached(RunLimits limits) {
    if (console.output.failure() != null) {
      return stop(Reason.OUTPUT_FAILED);
    }
    if (harts.get(limits.hart).steps() >= limits.hartSteps) {
      return new Stop(Reason.STEP_LIMIT, limits.hart);
    }
    if (clock.steps() >= limits.steps) {
      return stop(Reason.STEP_LIMIT);
    }
    if (pauseWanted) {
      pauseWanted = false;
      return stop(Reason.PAUSED);
    }
    if (clock.cycles() >= limits.cycles || clock.idleCycles() >= limits.idleCycles) {
      return stop(Reason.GUEST_TIME);
    }
    return limits.isOverdue() ? stop(Reason.TIMEOUT) : null;
  }

  private @Nullable Stop runSlice(RunLimits limits, long nextTimer) {
    Turn turn = rota.current();
    Hart hart = turn.hart;
    long start = clock.steps();
    if (start == debugStopAt) {
      engine.stepPastDebugStop(hart);
    } else {
      long steps = Math.min(turn.stepsWanted(), limits.steps - start);
      steps = Math.min(steps, clock.stepsUntil(Math.min(nextTimer, limits.cycles)));
      if (hart.id == limits.hart) {
        steps = Math.min(steps, limits.hartSteps - hart.steps());
      }
      engine.run(hart, steps);
    }
    boolean trapLoop = hart.state == Hart.State.TRAP_LOOP;
    Stop stop = board.settle(hart.id);
    if (clock.steps() != start) {
      turn.advanced();
      if (turn.isOver()) {
        rota.endTurn();
      }
    }
    if (engine.isAtBreakpoint() || engine.watchpointHit() != null) {
      debugStopAt = clock.steps();
      Reason reason = engine.isAtBreakpoint() ? Reason.BREAKPOINT : Reason.WATCHPOINT;
      return new Stop(reason, hart.id, 0, engine.watchpointHit());
    }
    return stop == null && trapLoop ? stop(Reason.TRAP_LOOP) : stop;
  }

  private @Nullable Stop changeTurn(RunLimits limits) {
    boolean idle = rota.allAreIdle(false);
    if (console.input.deliver(idle)) {
      board.inputChanged();
      rota.disturb();
    } else if (idle) {
      return passIdleTime(limits);
    }
    rota.beginTurn();
    return null;
  }

  private @Nullable Stop passIdleTime(RunLimits limits) {
    long wake = clock.cycleOf(rota.nextNoticedDeadline());
    if (console.input.isReplaying()) {
      InputEvent event = console.input.eventAtThisStep();
      wake = event == null ? wake : Math.min(wake, event.cycles);
      if (wake == RunLimits.NONE) {
        return halt();
      }
      clock.skipTo(Math.min(wake, limits.cycles));
      return null;
    }

    boolean inputMayCome = console.input.host.isOpen() && console.input.isDrained();
    if (console.input.host.hasBytes() && console.input.isDrained()) {
      return null;
    }
    boolean keyWouldWake = inputMayCome && rota.anyoneAwaitsInput();
    if (wake == RunLimits.NONE && !keyWouldWake) {
      return halt();
    }
    // Lab8 looks for keys only in its timer handler.
    boolean listening = keyWouldWake || (inputMayCome && console.input.polls() != pollsAtLastSkip);
    if (listening && pacer.allowGrace(limits)) {
      return null;
    }
    pollsAtLastSkip = console.input.polls();
    long until = Math.min(wake, limits.cycles);
    if (limits.idleCycles != RunLimits.NONE) {
      until = Math.min(until, clock.cycles() + limits.idleCycles - clock.idleCycles());
    }
    if (limits.paceIdle || clock.followsHost() || until == RunLimits.NONE) {
      pacer.waitUntil(until, limits);
    } else {
      clock.skipTo(until);
    }
    return null;
  }

  private @Nullable Stop halt() {
    boolean certain = rota.allAreIdle(true);
    int faulting = rota.faultingHart();
    Stop stop = faulting >= 0 ? new Stop(Reason.TRAP_LOOP, faulting) : stop(Reason.HALTED);
    // Also when certain, so that a debugger can go on stepping round the loop.
    rota.beginTurn();
    return certain ? stop : null;
  }

  private Stop stop(Reason reason) {
    return new Stop(reason, currentHart().id);
  }

  /** The hart whose turn it is, or was last. */
  public Hart currentHart() {
    return rota.current().hart;
  }

  /** Makes {@link #run} return soon. Any thread may call it. */
  public void pause() {
    pauseWanted = true;
    console.input.host.wake();
  }

  /**
   * Makes the next step run even if a breakpoint or watchpoint is on it, or makes it stop there.
   */
  public void setPassingDebugStop(boolean pass) {
    debugStopAt = pass ? clock.steps() : -1;
  }

  /** Forgets what is known about idleness, after something outside has changed the guest. */
  public void guestChanged() {
    rota.current().abandon();
    rota.disturb();
    debugStopAt = -1;
  }

  @Override
  public Runnable checkpoint() {
    Runnable savedRota = rota.checkpoint();
    return () -> {
      savedRota.run();
      debugStopAt = -1;
    };
  }
}
