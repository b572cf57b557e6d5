package emu.internal.machine;

/**
 * The machine cannot be built as asked. The message, for the user, gives the cause and the cure.
 */
public final class SetupException extends Exception {
  private static final long serialVersionUID = 1;

  public SetupException(String message) {
    super(message);
  }

  public SetupException(Exception cause) {
    super(cause.getMessage(), cause);
  }
}
