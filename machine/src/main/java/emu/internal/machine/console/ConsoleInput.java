package emu.internal.machine.console;

import emu.internal.machine.Clock;
import emu.internal.mmu.Restorable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The only way that the outside world enters a run.
 *
 * <p>Input becomes visible between turns, a line at a time, once the guest has read the line before
 * and gone idle: kernels have small buffers and drop what overflows them. Each delivery can be
 * logged, and a run that is given the log repeats exactly.
 */
public final class ConsoleInput implements Restorable {
  /** A guest that never idles gets its next line after this long. */
  private static final long BUSY_DELAY = Clock.CYCLES_PER_SECOND / 4;

  public final HostInput host = new HostInput();

  private final Clock clock;
  private final List<InputEvent> log = new ArrayList<>();
  private boolean logging;
  private int nextEvent;

  /** Before this step count the machine is repeating itself, and only the log may speak. */
  private long replayUntil;

  private byte[] visible = {};
  private int taken;
  private long nextLineAt = BUSY_DELAY;
  private long polls;
  private long bytesTaken;

  public ConsoleInput(Clock clock) {
    this.clock = clock;
  }

  static boolean endsLine(int value) {
    return value == '\n' || value == '\r';
  }

  /** How many bytes the guest can read now. Asking counts as a poll. */
  int waiting() {
    polls++;
    return visible.length - taken;
  }

  /** The next byte, or -1. */
  public int take() {
    if (waiting() == 0) {
      return -1;
    }
    int value = visible[taken++] & 0xff;
    bytesTaken++;
    nextLineAt = endsLine(value) ? clock.cycles() + BUSY_DELAY : 0;
    return value;
  }

  /** Counts every time that the guest has looked for input. */
  public long polls() {
    return polls;
  }

  public long bytesTaken() {
    return bytesTaken;
  }

  /** Whether the guest has read all that it was given, and so can be given more. */
  public boolean isDrained() {
    return taken == visible.length;
  }

  /** Makes the next input visible if it is due, and says whether it did. */
  public boolean deliver(boolean guestIsIdle) {
    if (isReplaying()) {
      InputEvent event = eventAtThisStep();
      if (event == null || event.cycles > clock.cycles()) {
        return false;
      }
      nextEvent++;
      visible = event.bytes();
    } else if (host.hasBytes() && isDrained() && (guestIsIdle || clock.cycles() >= nextLineAt)) {
      visible = host.takeLine();
      if (logging) {
        log.add(new InputEvent(clock.steps(), clock.cycles(), visible));
        nextEvent++;
      }
    } else {
      return false;
    }
    taken = 0;
    return true;
  }

  public boolean isReplaying() {
    return nextEvent < log.size() || clock.steps() < replayUntil;
  }

  /** The logged input that comes before any hart takes another step, if there is any. */
  public @Nullable InputEvent eventAtThisStep() {
    InputEvent next = nextEvent < log.size() ? log.get(nextEvent) : null;
    return next != null && next.steps <= clock.steps() ? next : null;
  }

  /** Logs from now on. Taking a checkpoint does so too. */
  public void startLogging() {
    logging = true;
  }

  public List<InputEvent> log() {
    return logFrom(0);
  }

  /** The log without its first so many events. */
  public List<InputEvent> logFrom(int first) {
    return List.copyOf(log.subList(first, log.size()));
  }

  /**
   * Takes input from a log of a run from power-on, and none from the host before the given step.
   */
  public void replay(List<InputEvent> events, long untilStep) {
    log.addAll(events);
    logging = true;
    replayUntil = untilStep;
  }

  /** Call before going back in time: up to here, the run must see the input that it saw. */
  public void rememberPresent() {
    replayUntil = Math.max(replayUntil, clock.steps());
  }

  /** The run takes a new course from here. */
  public void forgetFuture() {
    log.subList(nextEvent, log.size()).clear();
    replayUntil = 0;
  }

  @Override
  public Runnable checkpoint() {
    logging = true;
    int savedEvent = nextEvent;
    byte[] savedVisible = visible;
    int savedTaken = taken;
    long savedLineAt = nextLineAt;
    long savedPolls = polls;
    long savedBytes = bytesTaken;
    return () -> {
      nextEvent = Math.min(savedEvent, log.size());
      visible = savedVisible;
      taken = savedTaken;
      nextLineAt = savedLineAt;
      polls = savedPolls;
      bytesTaken = savedBytes;
    };
  }
}
