package emu.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Our own words to the user. They go to standard error, as UTF-8 whatever the locale. */
final class Messages {
  static final PrintStream ERR =
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);

  private Messages() {}

  static void say(@Nullable String message) {
    ERR.println("emu: " + message);
  }
}
