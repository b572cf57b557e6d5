package emu.internal.benchmarks.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
  private final Table table = new Table(List.of("emu", "QEMU"));

  private static List<Run> runs(long kibibytes, double... seconds) {
    return Arrays.stream(seconds).mapToObj(s -> new Run(s, kibibytes, List.of())).toList();
  }

  @Test
  void ratiosArePairedAndTheirMeanIsGeometric() {
    // The ratios are 2, 1 and 8. The ratio of the median times would be 1.
    table.add("odd", List.of(runs(100_000, 1, 4, 5), runs(50_000, 2, 4, 40)));
    table.add("even", List.of(runs(1000, 1, 2), runs(2000, 7, 18)));
    assertEquals(
        """
        | Workload | emu (s) | QEMU (s) | QEMU / emu | emu (MB) | QEMU (MB) |
        |---|--:|--:|--:|--:|--:|
        | odd | 4.000 | 4.000 | 2.00 (1.00-8.00) | 102 | 51 |
        | even | 1.500 | 12.500 | 8.00 (7.00-9.00) | 1 | 2 |
        | Geometric mean |  |  | 4.00 |  |  |
        """,
        table.markdown(true));
    assertFalse(table.markdown(false).contains("mean"));
  }

  @Test
  void memoryIsTheHighestOfAnyRun() {
    List<Run> uneven = List.of(new Run(1, 9000, List.of()), new Run(1, 1000, List.of()));
    table.add("a|b", List.of(uneven, runs(2000, 1, 1)));
    assertTrue(
        table.markdown(true).endsWith("| a\\|b | 1.000 | 1.000 | 1.00 (1.00-1.00) | 9 | 2 |\n"));
  }

  @Test
  void everyPeerIsComparedWithTheFirstSide() {
    Table three = new Table(List.of("a", "b", "c"));
    three.add("x", List.of(runs(0, 2), runs(0, 4), runs(0, 1)));
    assertTrue(three.markdown(true).contains("| b / a | c / a |"));
    assertTrue(three.markdown(true).contains("| 2.00 (2.00-2.00) | 0.50 (0.50-0.50) |"));
  }
}
