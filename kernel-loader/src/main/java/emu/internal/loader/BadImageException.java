package emu.internal.loader;

/** A file that cannot be used. The message is one line for the user: file, cause and cure. */
public final class BadImageException extends Exception {
  private static final long serialVersionUID = 1;

  /** Takes the whole line. */
  public BadImageException(String message) {
    super(message);
  }

  BadImageException(String file, String problem) {
    this(file + ": " + problem);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
