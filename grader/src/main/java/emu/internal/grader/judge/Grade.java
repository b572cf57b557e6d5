package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.CheckFile;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;

/**
 * All the results of one kernel or hand-in. Their text is safe to print.
 *
 * @param name the hand-in's; empty outside a class
 */
public record Grade(String name, List<RunResult> runs) {
  /** No marks, for a hand-in that could not be opened. */
  public static Grade ungraded(String name, CheckFile file, String problem) {
    return new Grade(
        name, file.runs().stream().map(run -> RunResult.notRun(run, problem, List.of())).toList());
  }

  public List<CheckResult> checks() {
    return runs.stream().flatMap(run -> run.checks().stream()).toList();
  }

  /** Whether every check passed, even those that are worth no points. */
  public boolean passed() {
    return runs.stream().allMatch(RunResult::passed);
  }

  public BigDecimal score() {
    return sum(CheckResult::score);
  }

  public BigDecimal possible() {
    return sum(CheckResult::possible);
  }

  /** Such as 20/25. */
  public String fraction() {
    return Printable.number(score()) + "/" + Printable.number(possible());
  }

  /** One line for a teacher: how the first run that lost marks, or met the time-out, ended. */
  public String remark() {
    for (RunResult run : runs) {
      if (!run.passed() || run.end() == Ending.Kind.TIMEOUT) {
        return runs.size() == 1 ? run.summary() : run.name() + ": " + run.summary();
      }
    }
    return "";
  }

  private BigDecimal sum(Function<CheckResult, BigDecimal> points) {
    return checks().stream().map(points).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
