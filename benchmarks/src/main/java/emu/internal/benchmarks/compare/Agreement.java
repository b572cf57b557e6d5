package emu.internal.benchmarks.compare;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The check that a peer printed what emu did. */
final class Agreement {
  private Agreement() {}

  /**
   * Compares, whole, the lines in which {@code selection} is found. With no selection it compares
   * every line, but for those that the peer's firmware printed first.
   */
  static void check(@Nullable Pattern selection, List<String> ours, List<String> theirs)
      throws InvalidRun {
    List<String> expected = select(selection, ours);
    List<String> actual = select(selection, theirs);
    if (expected.isEmpty()) {
      throw new InvalidRun(
          selection == null ? "the guest printed nothing" : "no console line matches " + selection);
    }
    if (selection == null && actual.size() > expected.size()) {
      actual = actual.subList(actual.size() - expected.size(), actual.size());
    }
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      if (!quote(expected, i).equals(quote(actual, i))) {
        throw new InvalidRun(
            "printed %s where emu's first run printed %s%s"
                .formatted(
                    quote(actual, i),
                    quote(expected, i),
                    selection == null ? "; --agree picks the lines that must agree" : ""));
      }
    }
  }

  private static List<String> select(@Nullable Pattern selection, List<String> lines) {
    return selection == null ? lines : lines.stream().filter(selection.asPredicate()).toList();
  }

  private static String quote(List<String> lines, int index) {
    return index < lines.size() ? '"' + lines.get(index) + '"' : "nothing more";
  }
}
