package emu.internal.debugger.monitor;

import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Shares a running machine with the keyboard and with GDB. Their threads post requests, and the
 * machine's thread carries them out between two steps of the guest.
 */
public final class RunControl {
  /** A way of moving the guest on. */
  public interface Driver {
    /** Runs through {@link #runMachine} for a while; a result ends the whole run. */
    @Nullable Stop advance();
  }

  public final Machine machine;
  public final RunLimits limits;

  private final Queue<Runnable> requests = new ArrayDeque<>();
  private boolean pauseIsOurs;
  private boolean held;
  private boolean debuggerAttached;
  private volatile boolean quitting;

  public RunControl(Machine machine, RunLimits limits) {
    this.machine = machine;
    this.limits = limits;
  }

  /** Has the machine's thread run a request soon. For any thread. */
  public synchronized void post(Runnable request) {
    requests.add(request);
    wake();
  }

  /** Ends the run soon. For any thread. */
  public synchronized void quit() {
    quitting = true;
    wake();
  }

  public boolean isQuitting() {
    return quitting;
  }

  private synchronized void wake() {
    if (!pauseIsOurs) {
      pauseIsOurs = true;
      machine.pause();
    }
    notifyAll();
  }

  /** Whether long work should give way: to a request, or to the end of the run. */
  public synchronized boolean isWanted() {
    return quitting || !requests.isEmpty() || isOverdue();
  }

  /** Whether {@link RunLimits#wallDeadline} has passed. */
  public boolean isOverdue() {
    return limits.isOverdue();
  }

  /** While the guest is held, its time stands still and only requests are served. */
  public void setHeld(boolean nowHeld) {
    held = nowHeld;
  }

  public boolean isHeld() {
    return held;
  }

  public void setDebuggerAttached(boolean attached) {
    debuggerAttached = attached;
  }

  public boolean isDebuggerAttached() {
    return debuggerAttached;
  }

  /** Runs the guest to its end: with a driver, or else straight through. */
  public Stop run(@Nullable Driver driver) {
    Stop ending = null;
    while (ending == null) {
      Runnable request = nextRequest();
      if (quitting) {
        ending = new Stop(Stop.Reason.PAUSED, machine.currentHart().id);
      } else if (isOverdue()) {
        ending = new Stop(Stop.Reason.TIMEOUT, machine.currentHart().id);
      } else if (request != null) {
        request.run();
      } else if (driver != null) {
        ending = driver.advance();
      } else {
        Stop stop = runMachine(limits);
        ending = stop.reason() == Stop.Reason.PAUSED ? null : stop;
      }
    }
    return ending;
  }

  /** As {@link Machine#run}. A pause that came from anywhere but here ends the run. */
  public Stop runMachine(RunLimits slice) {
    Stop stop = machine.run(slice);
    if (stop.reason() == Stop.Reason.PAUSED) {
      synchronized (this) {
        if (!pauseIsOurs) {
          quitting = true;
        }
        pauseIsOurs = false;
      }
    }
    return stop;
  }

  /** The limits of the run, cut short so that a driver gets control back within this time. */
  public RunLimits limitsFor(long nanos) {
    RunLimits slice = limits.copy();
    long soon = System.nanoTime() + nanos;
    if (slice.wallDeadline == RunLimits.NONE || soon - slice.wallDeadline < 0) {
      slice.wallDeadline = soon;
    }
    return slice;
  }

  private synchronized @Nullable Runnable nextRequest() {
    try {
      while (held && !isWanted()) {
        boolean timed = limits.wallDeadline != RunLimits.NONE;
        wait(timed ? Math.max(1, (limits.wallDeadline - System.nanoTime()) / 1_000_000) : 0);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      quitting = true;
    }
    return requests.poll();
  }
}
