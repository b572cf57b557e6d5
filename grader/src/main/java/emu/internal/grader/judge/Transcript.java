package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import emu.internal.grader.Resemblance;
import emu.internal.grader.checkfile.Check;
import emu.internal.grader.checkfile.LinePattern;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The lines that a guest printed, and how they measure up to a check. */
final class Transcript {
  private final List<String> lines;

  Transcript(byte[] console) {
    lines = new String(console, StandardCharsets.UTF_8).replace("\r", "").lines().toList();
  }

  /** A line for each condition of the check that does not hold. */
  List<String> problems(Check check) {
    List<String> problems = new ArrayList<>();
    for (List<LinePattern> patterns : check.expected()) {
      int from = 0;
      for (LinePattern pattern : patterns) {
        int found = find(pattern, from);
        if (found < 0) {
          problems.add(explainMissing(pattern, from));
        } else if (check.ordered()) {
          from = found + 1;
        }
      }
    }
    for (LinePattern pattern : check.forbidden()) {
      int found = find(pattern, 0);
      if (found >= 0) {
        problems.add("forbidden " + describe(pattern) + " is in " + quote(found));
      }
    }
    return problems;
  }

  private int find(LinePattern pattern, int from) {
    for (int i = from; i < lines.size(); i++) {
      if (pattern.matches(lines.get(i))) {
        return i;
      }
    }
    return -1;
  }

  private String explainMissing(LinePattern pattern, int from) {
    String missing = "missing " + describe(pattern);
    int early = from == 0 ? -1 : find(pattern, 0);
    if (early >= 0) {
      return missing + " after " + quote(from - 1) + "; it came too early, in line " + (early + 1);
    } else if (lines.isEmpty()) {
      return missing + "; the guest printed nothing";
    }
    int nearest = Resemblance.nearest(pattern.text(), lines);
    return nearest >= 0
        ? missing + "; the nearest is " + quote(nearest)
        : missing + "; nothing is like it, and the last is " + quote(lastWithText());
  }

  private int lastWithText() {
    int last = lines.size() - 1;
    while (last > 0 && lines.get(last).isBlank()) {
      last--;
    }
    return last;
  }

  private static String describe(LinePattern pattern) {
    return (pattern.isRegex() ? "regex '" : "'") + Printable.line(pattern.text()) + "'";
  }

  private String quote(int index) {
    return "line " + (index + 1) + ": '" + Printable.line(lines.get(index)) + "'";
  }
}
