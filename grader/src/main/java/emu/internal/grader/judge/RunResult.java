package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.Run;
import java.util.List;

/**
 * How one run went. Nothing in it depends on the host, unless the run met its time-out.
 *
 * @param warnings what the user should be told even if every check passed
 */
public record RunResult(
    String name, Ending ending, List<String> warnings, List<CheckResult> checks) {

  /** Every check fails, so that one which only forbids earns nothing from a missing kernel. */
  static RunResult notRun(Run run, String problem, List<String> details) {
    List<String> problems = List.of("the kernel did not run");
    return new RunResult(
        run.name(),
        new Ending(Ending.Kind.NOT_RUN, Printable.escaped(problem), details, 0, 0),
        List.of(),
        run.checks().stream().map(c -> new CheckResult(c.name(), c.points(), problems)).toList());
  }

  public boolean passed() {
    return checks.stream().allMatch(CheckResult::passed);
  }

  public Ending.Kind end() {
    return ending.kind();
  }

  public String summary() {
    return ending.summary();
  }
}
