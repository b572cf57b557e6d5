package emu.internal.grader.report;

import emu.internal.grader.judge.CheckResult;
import emu.internal.grader.judge.Ending;
import emu.internal.grader.judge.Grade;
import emu.internal.grader.judge.RunResult;
import java.util.Locale;
import java.util.stream.Collectors;

/** The report that people read, laid out as the course's {@code make grade} is. */
public final class TextReport {
  private static final int RUN_COLUMN = 24;
  private static final int CHECK_COLUMN = 44;

  private TextReport() {}

  public static String whole(Grade grade) {
    return grade.runs().stream().map(TextReport::run).collect(Collectors.joining()) + total(grade);
  }

  public static String run(RunResult run) {
    boolean ran = run.end() != Ending.Kind.NOT_RUN;
    String time = String.format(Locale.ROOT, "(%.2fs of guest time)", run.ending().guestSeconds());
    StringBuilder out = new StringBuilder();
    out.append(pad(run.name() + ":", RUN_COLUMN)).append(ran ? time : "(not run)").append('\n');
    for (CheckResult check : run.checks()) {
      out.append(pad("  -" + check.name() + ":", CHECK_COLUMN));
      out.append(check.passed() ? "OK\n" : "WRONG\n");
      if (ran) {
        check.problems().forEach(problem -> out.append("   !! ").append(problem).append('\n'));
      }
    }
    if (!run.passed()) {
      out.append(ending(run).indent(2).replaceAll("(?m)^ +$", ""));
    }
    run.warnings().forEach(warning -> out.append("  Warning: ").append(warning).append('\n'));
    return out.toString();
  }

  /** How the guest ended, with the crash report if there is one. */
  static String ending(RunResult run) {
    String label = run.end() == Ending.Kind.NOT_RUN ? "Not run: " : "Ended: ";
    return label + run.summary() + "\n" + String.join("\n", run.ending().details()).indent(2);
  }

  public static String total(Grade grade) {
    return "Total Score: " + grade.fraction() + "\n";
  }

  /** A hand-in's line in the list of a class. */
  public static String row(Grade grade) {
    String remark = grade.remark();
    return pad(grade.fraction(), 9) + grade.name() + (remark.isEmpty() ? "" : ": " + remark) + "\n";
  }

  /** Fills a column, counting Chinese characters as the two cells that terminals give them. */
  private static String pad(String text, int column) {
    int cells = text.codePoints().map(c -> c >= 0x2e80 ? 2 : 1).sum();
    return text + " ".repeat(Math.max(0, column - cells) + 1);
  }
}
