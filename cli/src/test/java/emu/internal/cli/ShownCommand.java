package emu.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One command of a {@code console} block in the manual, and the output shown under it. */
record ShownCommand(String command, List<String> output) {
  private static final String PROMPT = "$ ";
  private static final String ELLIPSIS = "...";

  static List<ShownCommand> parse(String transcript) {
    List<ShownCommand> commands = new ArrayList<>();
    for (String line : transcript.replace("\\\n", "").lines().toList()) {
      if (line.startsWith(PROMPT)) {
        commands.add(new ShownCommand(line.substring(PROMPT.length()), new ArrayList<>()));
      } else if (commands.isEmpty()) {
        throw new IllegalArgumentException("a console block starts with '$ ', not: " + line);
      } else {
        commands.get(commands.size() - 1).output.add(line);
      }
    }
    return commands;
  }

  /** Whether the command may have printed this. One that shows no output may print anything. */
  boolean allows(String printed) {
    List<String> lines = printed.stripTrailing().lines().map(String::stripTrailing).toList();
    String shown = String.join("\n", output).stripTrailing();
    return shown.isEmpty() || matches(shown.lines().toList(), lines);
  }

  private static boolean matches(List<String> shown, List<String> printed) {
    int same = 0;
    for (; same < shown.size() && !shown.get(same).strip().equals(ELLIPSIS); same++) {
      if (same == printed.size() || !printed.get(same).matches(pattern(shown.get(same)))) {
        return false;
      }
    }
    if (same == shown.size()) {
      return same == printed.size();
    }
    for (int next = same; next <= printed.size(); next++) {
      if (matches(shown.subList(same + 1, shown.size()), printed.subList(next, printed.size()))) {
        return true;
      }
    }
    return false;
  }

  private static String pattern(String line) {
    return Stream.of(line.stripTrailing().split(Pattern.quote(ELLIPSIS), -1))
        .map(Pattern::quote)
        .collect(Collectors.joining(".*"));
  }
}
