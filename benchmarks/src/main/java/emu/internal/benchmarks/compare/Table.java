package emu.internal.benchmarks.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The results in Markdown. A ratio is a side's time over the first side's in the same round. */
final class Table {
  private record Row(String name, List<List<Run>> runs) {
    double[] sortedRatios(int side) {
      return IntStream.range(0, runs.get(0).size())
          .mapToDouble(i -> runs.get(side).get(i).seconds() / runs.get(0).get(i).seconds())
          .sorted()
          .toArray();
    }

    double medianSeconds(int side) {
      return median(runs.get(side).stream().mapToDouble(Run::seconds).sorted().toArray());
    }

    double peakMegabytes(int side) {
      return runs.get(side).stream().mapToLong(Run::peakKibibytes).max().orElseThrow() * 1024 / 1e6;
    }
  }

  private final List<String> sides;
  private final List<Row> rows = new ArrayList<>();

  Table(List<String> sides) {
    this.sides = sides;
  }

  /** Adds a workload, given each side's runs in the order of their rounds. */
  void add(String name, List<List<Run>> runs) {
    rows.add(new Row(name, runs));
  }

  /** The table, or nothing if it has no rows. One row needs no mean. */
  String markdown(boolean withMean) {
    if (rows.isEmpty()) {
      return "";
    }
    List<String> heads = new ArrayList<>(List.of("Workload"));
    sides.forEach(side -> heads.add(side + " (s)"));
    sides.stream().skip(1).forEach(side -> heads.add(side + " / " + sides.get(0)));
    sides.forEach(side -> heads.add(side + " (MB)"));
    StringBuilder text = new StringBuilder(line(heads));
    text.append("|---").append("|--:".repeat(heads.size() - 1)).append("|\n");
    rows.forEach(row -> text.append(line(cells(row))));
    if (withMean && rows.size() > 1) {
      text.append(line(meanCells()));
    }
    return text.toString();
  }

  private List<String> cells(Row row) {
    List<String> cells = new ArrayList<>(List.of(row.name()));
    for (int side = 0; side < sides.size(); side++) {
      cells.add(String.format(Locale.ROOT, "%.3f", row.medianSeconds(side)));
    }
    for (int side = 1; side < sides.size(); side++) {
      double[] ratios = row.sortedRatios(side);
      double highest = ratios[ratios.length - 1];
      cells.add(String.format(Locale.ROOT, "%.2f (%.2f-%.2f)", median(ratios), ratios[0], highest));
    }
    for (int side = 0; side < sides.size(); side++) {
      cells.add(String.format(Locale.ROOT, "%.0f", row.peakMegabytes(side)));
    }
    return cells;
  }

  private List<String> meanCells() {
    List<String> cells = new ArrayList<>(List.of("Geometric mean"));
    cells.addAll(Collections.nCopies(sides.size(), ""));
    for (int side = 1; side < sides.size(); side++) {
      double logSum = 0;
      for (Row row : rows) {
        logSum += Math.log(median(row.sortedRatios(side)));
      }
      cells.add(String.format(Locale.ROOT, "%.2f", Math.exp(logSum / rows.size())));
    }
    cells.addAll(Collections.nCopies(sides.size(), ""));
    return cells;
  }

  private static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static String line(List<String> cells) {
    List<String> escaped = cells.stream().map(cell -> cell.replace("|", "\\|")).toList();
    return "| " + String.join(" | ", escaped) + " |\n";
  }
}
