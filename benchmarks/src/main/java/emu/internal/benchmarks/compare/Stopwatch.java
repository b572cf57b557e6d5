package emu.internal.benchmarks.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Times a process from launch to exit. GNU time, its parent, reports its peak memory. */
final class Stopwatch {
  /** In a command, this stands for a copy of the disk that is fresh in each run. */
  static final String DISK = "{disk}";

  private static final String GNU_TIME = "/usr/bin/time";
  private static final int LINES_SHOWN = 10;

  private final Dialogue dialogue;
  private final @Nullable Path disk;
  private final double timeout;

  Stopwatch(Dialogue dialogue, @Nullable Path disk, double timeout) throws IOException {
    if (!Files.isExecutable(Path.of(GNU_TIME))) {
      throw new IOException(GNU_TIME + " is missing; install GNU time (Debian: time)");
    }
    this.dialogue = dialogue;
    this.disk = disk;
    this.timeout = timeout;
  }

  Run time(List<String> command) throws IOException, InterruptedException, InvalidRun {
    Path scratch = Files.createTempDirectory("emu-benchmark");
    Path usage = scratch.resolve("usage");
    Path errors = scratch.resolve("errors");
    Path diskCopy = scratch.resolve("disk.img");
    List<String> console = new ArrayList<>();
    try {
      if (disk != null) {
        Files.copy(disk, diskCopy);
      }
      List<String> words = new ArrayList<>(List.of(GNU_TIME, "-q", "-f%M", "-o" + usage));
      command.forEach(word -> words.add(word.replace(DISK, diskCopy.toString())));
      ProcessBuilder builder = new ProcessBuilder(words).redirectError(errors.toFile());
      if (dialogue.typed == null) {
        builder.redirectInput(new File("/dev/null"));
      }
      double seconds = watch(builder.start(), console);
      return new Run(seconds, Long.parseLong(Files.readString(usage).strip()), console);
    } catch (InvalidRun e) {
      List<String> complaints = new String(Files.readAllBytes(errors), UTF_8).lines().toList();
      throw new InvalidRun(e.getMessage() + tail(console) + tail(complaints));
    } finally {
      for (Path file : List.of(usage, errors, diskCopy, scratch)) {
        Files.deleteIfExists(file);
      }
    }
  }

  /** The clock starts here, so that what Java spends on spawning is charged to no side. */
  private double watch(Process process, List<String> console)
      throws IOException, InterruptedException, InvalidRun {
    long start = System.nanoTime();
    CompletableFuture<Boolean> timedOut = new CompletableFuture<>();
    CompletableFuture<Void> ended =
        timedOut
            .completeOnTimeout(true, (long) (timeout * 1e3), TimeUnit.MILLISECONDS)
            .thenRun(() -> end(process));
    try {
      if (!dialogue.follow(process.getInputStream(), process.getOutputStream(), console)) {
        int exitCode = process.waitFor();
        if (timedOut.isDone()) {
          throw new InvalidRun("was still running after " + timeout + " s (--timeout)");
        } else if (exitCode != 0) {
          throw new InvalidRun("exited with code " + exitCode);
        } else if (dialogue.until != null) {
          throw new InvalidRun("exited before any line matched " + dialogue.until);
        }
      }
      return (System.nanoTime() - start) / 1e9;
    } finally {
      timedOut.complete(false);
      ended.join();
    }
  }

  /** Kills what GNU time started, and leaves it to write its report. */
  private static void end(Process time) {
    while (time.isAlive()) {
      time.descendants().forEach(ProcessHandle::destroyForcibly);
      time.onExit().completeOnTimeout(time, 1, TimeUnit.SECONDS).join();
    }
  }

  private static String tail(List<String> lines) {
    StringBuilder text = new StringBuilder();
    for (String line : lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size())) {
      text.append("\n    ").append(line);
    }
    return text.toString();
  }
}
