package emu.internal.debugger.monitor;

/** A monitor command that cannot be carried out. The message is the whole answer. */
final class BadCommandException extends Exception {
  private static final long serialVersionUID = 1;

  BadCommandException(String message) {
    super(message);
  }
}
