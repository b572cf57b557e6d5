package emu.machine;

/**
 * The guest did not do what was waited for, or lacks what was asked for. The message says what it
 * did instead. The {@link Emulator} can still be used.
 */
public final class GuestException extends RuntimeException {
  private static final long serialVersionUID = 1;

  GuestException(String message) {
    super(message);
  }
}
