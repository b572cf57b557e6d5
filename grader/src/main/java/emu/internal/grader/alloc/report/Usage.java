package emu.internal.grader.alloc.report;

import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Span;
import emu.internal.grader.alloc.model.Words;
import emu.internal.mmu.Frame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** What a run of calls cost, and how fragmented memory was after each. */
final class Usage {
  /**
   * For pages, the share of free pages outside the longest free run. For objects, the share of the
   * pages with a live object that no object takes up.
   */
  final double[] external;

  /** The share of held memory that was not asked for. */
  final double[] internal;

  private final Section section;
  private final List<Call> calls;
  private final long firstPage;
  private final BitSet free = new BitSet();
  private final Map<Long, Integer> objectsInPage = new HashMap<>();

  Usage(Section section, List<Call> calls) {
    this.section = section;
    this.calls = calls;
    external = new double[calls.size()];
    internal = new double[calls.size()];
    firstPage = section.arena.stream().mapToLong(Span::start).min().orElse(0);
    for (Span span : section.arena) {
      free.set((int) (span.start() - firstPage), (int) (span.end() - firstPage));
    }
    int limit = free.length();
    Map<Integer, Long> asked = new HashMap<>();
    long wanted = 0;
    long held = 0;
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      if (call.address() >= 0) {
        long bytes = Math.min(call.held(), call.size() * section.api.unit());
        if (call.frees()) {
          wanted -= Math.min(call.held(), asked.getOrDefault(call.block(), bytes));
          held -= call.held();
        } else {
          asked.put(call.block(), bytes);
          wanted += bytes;
          held += call.held();
        }
        apply(call, limit);
      }
      internal[i] = share(held - wanted, held);
      long occupied = (long) objectsInPage.size() * Frame.SIZE;
      external[i] = section.api.inPages() ? scattered() : share(occupied - held, occupied);
    }
  }

  private void apply(Call call, int limit) {
    long first = call.address() >> Frame.SHIFT;
    long end = (call.address() + call.held() + Frame.OFFSET_MASK) >> Frame.SHIFT;
    if (section.api.inPages()) {
      long from = Math.max(0, Math.min(limit, first - firstPage));
      free.set((int) from, (int) Math.max(from, Math.min(limit, end - firstPage)), call.frees());
      return;
    }
    for (long page = first; page < end; page++) {
      if (objectsInPage.merge(page, call.frees() ? -1 : 1, Integer::sum) <= 0) {
        objectsInPage.remove(page);
      }
    }
  }

  private double scattered() {
    long total = 0;
    long longest = 0;
    for (int from = free.nextSetBit(0); from >= 0; ) {
      int to = free.nextClearBit(from);
      total += to - from;
      longest = Math.max(longest, to - from);
      from = free.nextSetBit(to);
    }
    return share(total - longest, total);
  }

  private static double share(long part, long whole) {
    return whole <= 0 ? 0 : Math.max(0, Math.min(1, (double) part / whole));
  }

  /** The figures, a line each. */
  List<String> lines() {
    return List.of(
        cost(section.api.alloc(), false),
        cost(section.api.free(), true),
        "mean fragmentation: " + mean(external) + " external, " + mean(internal) + " internal");
  }

  private String cost(String function, boolean frees) {
    LongSummaryStatistics cost =
        calls.stream()
            .filter(call -> call.frees() == frees)
            .mapToLong(Call::instructions)
            .summaryStatistics();
    if (cost.getCount() == 0) {
      return function + ": not called";
    }
    return function
        + ": "
        + Words.count(Math.round(cost.getAverage()), "instruction")
        + " a call, at most "
        + Words.number(cost.getMax());
  }

  private static String mean(double[] shares) {
    return Words.percent(Arrays.stream(shares).average().orElse(0));
  }
}
