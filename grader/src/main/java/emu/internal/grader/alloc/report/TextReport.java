package emu.internal.grader.alloc.report;

import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The report for a terminal. Its last line is the verdict. */
public final class TextReport {
  private TextReport() {}

  public static String of(List<Section> sections, String summary) {
    List<String> lines = new ArrayList<>();
    for (Section section : sections) {
      lines.add(title(section));
      section.inferred.forEach(fact -> lines.add("  " + fact));
      section.warnings.forEach(warning -> lines.add("  warning: " + warning));
      if (section.findings.isEmpty() && !section.timelines.isEmpty()) {
        Section.Timeline timeline = section.timelines.get(0);
        lines.add(
            "  on " + timeline.name() + ", " + Words.count(timeline.calls().size(), "call") + ":");
        new Usage(section, timeline.calls()).lines().forEach(line -> lines.add("    " + line));
      }
      lines.addAll(faults(section));
      lines.add("");
    }
    String words =
        sections.stream()
            .flatMap(section -> section.findings.stream())
            .map(finding -> finding.fault().word.toString())
            .distinct()
            .collect(Collectors.joining(", "));
    lines.add(words.isEmpty() ? summary : "fault: " + words);
    return String.join("\n", lines) + "\n";
  }

  /** Each finding with its C, after an empty line. */
  public static List<String> faults(Section section) {
    List<String> lines = new ArrayList<>();
    for (Finding finding : section.findings) {
      lines.add("");
      lines.add(finding.fault().headline());
      lines.add("  " + introduction(finding));
      code(section, finding).forEach(line -> lines.add("    " + line));
    }
    return lines;
  }

  static String title(Section section) {
    return (section.api.inPages() ? "Pages: " : "Objects: ") + section.name;
  }

  static String introduction(Finding finding) {
    if (finding.wasWatched()) {
      return "In the kernel's own call number " + finding.foundAfter() + ":";
    }
    String shrunk =
        finding.length() < finding.foundAfter()
            ? ", shrunk from " + Words.number(finding.foundAfter())
            : "";
    return "It takes "
        + Words.count(finding.length(), "call")
        + shrunk
        + ". Paste this at the start of your check:";
  }

  static List<String> code(Section section, Finding finding) {
    return finding.wasWatched()
        ? List.of(finding.fault().actual)
        : Reproduction.of(section.api, finding);
  }
}
