package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import emu.internal.grader.alloc.AllocCheck;
import emu.internal.grader.checkfile.Check;
import emu.internal.grader.checkfile.CheckFile;
import emu.internal.grader.checkfile.Run;
import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Carries out the runs of a check file on one source tree. */
public final class Grader {
  private final CheckFile file;
  private final Path top;
  private final boolean isHandIn;
  private final Logs logs;

  /**
   * Prepares to grade.
   *
   * @param top where relative paths start and builds run; an absolute path
   * @param isHandIn whether to refuse links that lead out of it
   */
  public Grader(CheckFile file, Path top, boolean isHandIn, Logs logs) {
    this.file = file;
    this.top = top;
    this.isHandIn = isHandIn;
    this.logs = logs;
  }

  /**
   * Builds, boots and judges. Whatever is wrong with the kernel is in the result.
   *
   * @throws IOException if a log cannot be written
   */
  public RunResult grade(Run run) throws IOException, InterruptedException {
    if (run.build() != null) {
      Build build = new Build();
      String problem = build.run(run.build(), top, file.folder(), run.limits().buildTimeout());
      logs.write(run.name(), ".build.txt", build.output());
      if (problem != null) {
        return RunResult.notRun(run, problem, build.lastLines().stream().map(this::tidy).toList());
      }
    }
    Capture console = new Capture(run.limits().outputBytes());
    RunResult result;
    try {
      result = boot(run, console);
    } catch (SetupException e) {
      result = RunResult.notRun(run, tidy(String.valueOf(e.getMessage())), List.of());
    } catch (IOException e) {
      result = RunResult.notRun(run, tidy(Printable.cause(e)), List.of());
    }
    logs.write(run.name(), ".log", console.bytes());
    return result;
  }

  private RunResult boot(Run run, Capture console) throws SetupException, IOException {
    if (isHandIn) {
      requireOwnFiles(run);
    }
    GuestRun guest;
    Ending ending;
    try (Machine machine = Machine.create(run.machine().toConfig(top), console)) {
      guest = new GuestRun(run, machine, console);
      ending = guest.run();
    }
    Transcript transcript = new Transcript(console.bytes());
    List<CheckResult> results = new ArrayList<>();
    List<String> warnings = new ArrayList<>(guest.warnings());
    for (Check check : run.checks()) {
      List<String> problems = new ArrayList<>(transcript.problems(check));
      if (check.allocator() != null) {
        AllocCheck.Result result =
            AllocCheck.run(run.machine().toConfig(top), check.allocator(), run.limits().timeout());
        result.problems().forEach(line -> problems.add(Printable.line(tidy(line))));
        result.warnings().forEach(line -> warnings.add(Printable.line(check.name() + ": " + line)));
      }
      results.add(new CheckResult(check.name(), check.points(), problems));
    }
    return new RunResult(run.name(), ending, warnings, results);
  }

  /** A link could borrow a classmate's kernel, and reading a pipe would never end. */
  private void requireOwnFiles(Run run) throws SetupException, IOException {
    for (Path named : run.machine().files()) {
      Path path = top.resolve(named);
      if (named.isAbsolute() || !Files.exists(path)) {
        continue;
      }
      if (!Files.isRegularFile(path) || !path.toRealPath().startsWith(top.toRealPath())) {
        throw new SetupException(named + " is not a plain file inside the hand-in; make it one");
      }
    }
  }

  /** Takes out the folder's name, which for a hand-in differs from one grading to the next. */
  private String tidy(String message) {
    return top.getParent() == null
        ? message
        : message.replace(top + File.separator, "").replace(top.toString(), ".");
  }
}
