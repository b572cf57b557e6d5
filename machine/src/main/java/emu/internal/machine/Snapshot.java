package emu.internal.machine;

import emu.internal.machine.console.Console;

/** The whole machine at one moment. It shares memory with other snapshots, and can be reused. */
public final class Snapshot {
  /** {@link Machine#steps} at that moment. */
  public final long steps;

  private final Runnable state;
  private final Console console;

  Snapshot(long steps, Runnable state, Console console) {
    this.steps = steps;
    this.state = state;
    this.console = console;
  }

  /**
   * Moves to that moment of the same history. Running forward then repeats what happened, with the
   * same input, and prints nothing until it passes the furthest point reached before.
   */
  public void rewind() {
    console.rememberPresent();
    state.run();
  }

  /** Goes back to that moment to take a new course. Later snapshots become useless. */
  public void restore() {
    state.run();
    console.forgetFuture();
  }
}
