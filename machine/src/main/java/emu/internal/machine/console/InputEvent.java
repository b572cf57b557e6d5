package emu.internal.machine.console;

/** Console input that became visible to the guest at one exact point of a run. */
public final class InputEvent {
  /** The steps of all harts until then. */
  public final long steps;

  /** The guest time, which is more if the machine was idle. */
  public final long cycles;

  private final byte[] bytes;

  public InputEvent(long steps, long cycles, byte[] bytes) {
    this.steps = steps;
    this.cycles = cycles;
    this.bytes = bytes.clone();
  }

  public byte[] bytes() {
    return bytes.clone();
  }
}
