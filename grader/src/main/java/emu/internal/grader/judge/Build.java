package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One build command of a check file, run by {@code sh} with a time limit. */
final class Build {
  private static final int KEPT_BYTES = 256 << 10;
  private static final int SHOWN_LINES = 15;

  /** How long to wait for the output's end, which a process left in the background holds off. */
  private static final long DRAIN_MILLIS = 5000;

  private byte[] tail = {};

  /** Runs the command in {@code top}, and says what went wrong, if anything did. */
  @Nullable String run(String command, Path top, Path checkFolder, double timeout)
      throws InterruptedException {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", command);
    builder.directory(top.toFile()).redirectErrorStream(true);
    builder.environment().put("EMU_CHECK_DIR", checkFolder.toString());
    Process process;
    try {
      process = builder.start();
      process.getOutputStream().close();
    } catch (IOException e) {
      return "the build could not start: " + Printable.cause(e);
    }
    Thread reader = new Thread(() -> drain(process.getInputStream()), "build output");
    reader.setDaemon(true);
    reader.start();
    boolean ended;
    try {
      ended = process.waitFor((long) (timeout * 1000), TimeUnit.MILLISECONDS);
    } finally {
      if (process.isAlive()) {
        kill(process.toHandle());
      }
    }
    reader.join(DRAIN_MILLIS);
    if (!ended) {
      return "the build was stopped after " + Printable.seconds(timeout) + " ('build_timeout')";
    }
    int code = process.exitValue();
    return code == 0 ? null : "the build failed with exit code " + code;
  }

  /** Parents die first, so that none starts another child in place of one that was killed. */
  private static void kill(ProcessHandle process) {
    List<ProcessHandle> children = process.children().toList();
    process.destroyForcibly();
    children.forEach(Build::kill);
  }

  private void drain(InputStream output) {
    byte[] chunk = new byte[1 << 16];
    try (output) {
      for (int count = output.read(chunk); count >= 0; count = output.read(chunk)) {
        keep(chunk, count);
      }
    } catch (IOException e) {
      byte[] note = ("\nthe rest was lost: " + e.getMessage()).getBytes(StandardCharsets.UTF_8);
      keep(note, note.length);
    }
  }

  private synchronized void keep(byte[] chunk, int count) {
    int old = Math.min(tail.length, KEPT_BYTES - count);
    byte[] joined = new byte[old + count];
    System.arraycopy(tail, tail.length - old, joined, 0, old);
    System.arraycopy(chunk, 0, joined, old, count);
    tail = joined;
  }

  /** The end of what the command printed. */
  synchronized byte[] output() {
    return tail;
  }

  List<String> lastLines() {
    List<String> lines = new String(output(), StandardCharsets.UTF_8).lines().toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - SHOWN_LINES))
        .map(line -> "| " + Printable.line(line))
        .toList();
  }
}
