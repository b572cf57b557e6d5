package emu.internal.benchmarks.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is typed to a guest, and what ends its run. By default nothing, and its exit. */
final class Dialogue {
  @Option(names = "--type", paramLabel = "TEXT", description = "A line to type at the prompt.")
  @Nullable String typed;

  @Option(names = "--prompt", paramLabel = "TEXT", description = "The prompt (default: '$ ').")
  String prompt = "$ ";

  @Option(
      names = "--until",
      paramLabel = "REGEX",
      description = "Stop the clock and the emulator at such a line, instead of awaiting an exit.")
  @Nullable Pattern until;

  @Option(names = "--fail", paramLabel = "REGEX", description = "Give up at such a line.")
  @Nullable Pattern failure;

  /** Adds the console's lines to the list, until it ends or {@link #until} is found (true). */
  boolean follow(InputStream console, OutputStream keyboard, List<String> lines)
      throws IOException, InvalidRun {
    String toType = typed;
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    // The line with the prompt echoes the command, and so is not yet the answer.
    boolean answering = toType == null;
    for (int next; (next = console.read()) >= 0; ) {
      if (next == '\n') {
        String text = line.toString(UTF_8);
        line.reset();
        lines.add(text);
        if (failure != null && failure.matcher(text).find()) {
          throw new InvalidRun("printed a line that matches --fail");
        }
        if (answering && until != null && until.matcher(text).find()) {
          return true;
        }
        answering = toType == null;
      } else if (next != '\r') {
        line.write(next);
        if (toType != null && line.toString(UTF_8).endsWith(prompt)) {
          keyboard.write((toType + "\n").getBytes(UTF_8));
          keyboard.flush();
          toType = null;
        }
      }
    }
    if (line.size() > 0) {
      lines.add(line.toString(UTF_8));
    }
    return false;
  }
}
