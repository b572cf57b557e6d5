package emu.internal.benchmarks.compare;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs sides in turn. A host's speed drifts, so only runs that are close in time compare well. */
final class Pairs {
  /** Throws if a run's result is wrong. */
  interface Check {
    void accept(Side side, Run run) throws InvalidRun;
  }

  private Pairs() {}

  /**
   * Each side's runs, in order. Every other round goes backwards, so that drift favours no side.
   */
  static List<List<Run>> run(
      String name, List<Side> sides, int count, Stopwatch watch, Check check, PrintWriter progress)
      throws IOException, InterruptedException, InvalidRun {
    List<List<Run>> runs = new ArrayList<>();
    sides.forEach(side -> runs.add(new ArrayList<>()));
    for (int round = 0; round < count; round++) {
      List<String> times = new ArrayList<>();
      for (int turn = 0; turn < sides.size(); turn++) {
        int index = round % 2 == 0 ? turn : sides.size() - 1 - turn;
        Side side = sides.get(index);
        try {
          Run run = watch.time(side.command());
          check.accept(side, run);
          runs.get(index).add(run);
          times.add(String.format(Locale.ROOT, "%s %.3f s", side.name(), run.seconds()));
        } catch (InvalidRun e) {
          throw new InvalidRun(name + " on " + side.name() + ": " + e.getMessage());
        }
      }
      progress.printf("%s %d/%d: %s%n", name, round + 1, count, String.join(", ", times));
    }
    return runs;
  }
}
