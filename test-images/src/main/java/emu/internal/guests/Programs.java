package emu.internal.guests;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Runs external programs for tests. A missing program or a time-out is an exception. */
public final class Programs {
  /** Long enough for a busy machine; it only stops a test from hanging. */
  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(3);

  private static final long POLL_MILLIS = 20;

  private Programs() {}

  /** How a program ended, and what it wrote. */
  public record Result(int exitCode, String stdout, String stderr) {
    /** The standard output of a program that must have succeeded. */
    public String checkedOutput() {
      if (exitCode != 0) {
        throw new IllegalStateException("exit code " + exitCode + "\n" + stdout + stderr);
      }
      return stdout;
    }
  }

  /** Runs a command with no input. */
  public static Result run(String... command) {
    return run(List.of(command), "", DEFAULT_TIMEOUT);
  }

  /** Runs a command whose standard input holds {@code input} and then ends. */
  public static Result run(List<String> command, String input, Duration timeout) {
    return run(new ProcessBuilder(command), input, timeout);
  }

  /** The same, with the builder's directory and environment. Its redirections are replaced. */
  public static Result run(ProcessBuilder builder, String input, Duration timeout) {
    return runUntil(builder, input, timeout, stdout -> false);
  }

  /** Runs a program until it ends, or kills it once its standard output is {@code enough}. */
  public static Result runUntil(
      ProcessBuilder builder, String input, Duration timeout, Predicate<String> enough) {
    // Files, unlike pipes, never fill up, and no child that outlives the program holds them open.
    try (TemporaryFile in = new TemporaryFile();
        TemporaryFile out = new TemporaryFile();
        TemporaryFile err = new TemporaryFile()) {
      Files.writeString(in.path, input);
      builder.redirectInput(in.path.toFile());
      builder.redirectOutput(out.path.toFile());
      builder.redirectError(err.path.toFile());
      long deadline = System.nanoTime() + timeout.toNanos();
      Process process = start(builder);
      try {
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS) && !enough.test(out.text())) {
          if (System.nanoTime() - deadline > 0) {
            throw new IllegalStateException(
                "%s timed out after %d ms, having written:%n%s%s"
                    .formatted(builder.command(), timeout.toMillis(), out.text(), err.text()));
          }
        }
      } finally {
        kill(process);
      }
      return new Result(process.waitFor(), out.text(), err.text());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while running " + builder.command(), e);
    }
  }

  private static Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot run "
              + builder.command().get(0)
              + "; scripts/test installs the tools listed in scripts/debian-packages.txt",
          e);
    }
  }

  private static void kill(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static final class TemporaryFile implements AutoCloseable {
    private final Path path;

    TemporaryFile() throws IOException {
      path = Files.createTempFile("emu-program", ".txt");
    }

    /** Unlike {@code Files.readString}, this accepts bytes that are not UTF-8. */
    String text() throws IOException {
      return new String(Files.readAllBytes(path), UTF_8);
    }

    @Override
    public void close() throws IOException {
      Files.delete(path);
    }
  }
}
