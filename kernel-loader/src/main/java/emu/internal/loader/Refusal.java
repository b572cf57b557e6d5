package emu.internal.loader;

import java.io.EOFException;
import java.io.IOException;
import org.tukaani.xz.MemoryLimitException;

/** Carries the message of a {@link BadImageException} out through stream methods. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1;

  Refusal(String file, String problem) {
    super(file + ": " + problem);
  }

  static Refusal truncated(String file) {
    return new Refusal(file, "the file is truncated; copy or pack it again");
  }

  static Refusal damaged(String file) {
    return new Refusal(file, "the file is truncated or damaged; copy or pack it again");
  }

  /** Explains what a decoder threw. On bad input, they throw unchecked exceptions too. */
  static Refusal of(String file, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return refusal;
      } else if (cause instanceof EOFException) {
        return truncated(file);
      } else if (cause instanceof MemoryLimitException) {
        return new Refusal(
            file, "its xz dictionary needs too much memory; compress it again with plain `xz`");
      }
    }
    return damaged(file);
  }
}
