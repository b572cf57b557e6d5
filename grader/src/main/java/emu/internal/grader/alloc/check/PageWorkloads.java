package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** The calls that a page allocator is put through. */
final class PageWorkloads {
  private final PageDesign design;
  private final long pages;

  PageWorkloads(PageDesign design) {
    this.design = design;
    pages = design.managed.isEmpty() ? design.manager.pagesGiven() : design.managed.cardinality();
  }

  /** The workloads that need no seed. */
  void runFixed(Examiner<PageTrial> examiner) {
    List<Trial.Script<PageTrial>> scripts = new ArrayList<>();
    // The larger the block that goes missing, the fewer calls it takes to miss it.
    for (long size = design.largest; size > 0; size = size <= 4 ? size - 1 : size / 2) {
      scripts.add(roundTrip(allowed(size)));
    }
    for (long size : new long[] {design.largest + 1, 2 * design.largest, pages, pages + 1}) {
      scripts.add(trial -> trial.alloc(allowed(size)));
    }
    examiner.run("single blocks", scripts);

    scripts = new ArrayList<>();
    for (long size = 1; size <= Math.min(design.largest / 2, 256); size *= 2) {
      for (int low = 0; low < 2; low++) {
        scripts.add(freeNeighbours(size, low, low + 1));
        scripts.add(freeNeighbours(size, low + 1, low));
      }
    }
    examiner.run("neighbours", scripts);
  }

  /** Of four like blocks, two in a row are freed. Some such pairs are buddies, and some are not. */
  private static Trial.Script<PageTrial> freeNeighbours(long size, int first, int second) {
    return trial -> {
      if (Workloads.allocate(trial, 4, () -> size)) {
        List<Block> blocks = List.copyOf(trial.live.blocks());
        trial.free(blocks.get(first));
        trial.free(blocks.get(second));
        trial.alloc(2 * size);
      }
    };
  }

  private Trial.Script<PageTrial> roundTrip(long size) {
    return trial -> {
      Block block = trial.alloc(size);
      if (block != null) {
        trial.free(block);
      }
      takeLargestFirst(trial);
    };
  }

  void runSeeded(Examiner<PageTrial> examiner, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    SplittableRandom forMixed = seeds.split();
    SplittableRandom forHoles = seeds.split();
    SplittableRandom forExhaustion = seeds.split();
    // Short trials come first, since a fault in one is already nearly shrunk.
    List<Trial.Script<PageTrial>> brief = new ArrayList<>();
    for (int i = 0; i < 24; i++) {
      SplittableRandom random = seeds.split();
      brief.add(trial -> brief(trial, random));
    }
    examiner.run("short runs", brief);
    examiner.draw("mixed sizes", trial -> mixed(trial, forMixed));
    examiner.draw("fragmentation", trial -> fragmentation(trial, forHoles));
    examiner.draw("exhaustion", trial -> exhaustion(trial, forExhaustion));
  }

  private void brief(PageTrial trial, SplittableRandom random) throws Fault {
    LongSupplier sizes = sizes(random, random.nextInt(4) == 0 ? design.largest : 8);
    Workloads.allocate(trial, random.nextInt(1, 6), sizes);
    Workloads.churn(trial, random, 8, 2, sizes);
    finish(trial, random);
  }

  /** The same calls for every allocator with room for them, so their costs can be compared. */
  private void mixed(PageTrial trial, SplittableRandom random) throws Fault {
    long most = pages >= 16_000 ? 511 : pages / 32;
    Workloads.churn(trial, random, 1000, 120, sizes(random, most));
    Workloads.freeAll(trial, random);
  }

  private void fragmentation(PageTrial trial, SplittableRandom random) throws Fault {
    Workloads.allocate(trial, 160, sizes(random, 7));
    Workloads.freeAlternate(trial);
    Workloads.churn(trial, random, 200, 80, sizes(random, 15));
    finish(trial, random);
  }

  /** With no large block in reserve, a hole that was lost or left unmerged shows as a refusal. */
  private void exhaustion(PageTrial trial, SplittableRandom random) throws Fault {
    Workloads.allocate(trial, 40, sizes(random, 15));
    Workloads.allocate(trial, 200, sizes(random, pages / 16));
    takeEverything(trial);
    Workloads.churn(
        trial, random, 300, trial.live.blocks().size() / 2 + 1, sizes(random, pages / 8));
    takeEverything(trial);
    finish(trial, random);
  }

  private void finish(PageTrial trial, SplittableRandom random) throws Fault {
    Workloads.freeAll(trial, random);
    takeLargestFirst(trial);
  }

  private void takeLargestFirst(PageTrial trial) throws Fault {
    if (design.policy.fitsRuns() && !design.roots.isEmpty()) {
      Span first = design.roots.firstEntry().getValue();
      int from = design.index(first.start());
      trial.alloc(allowed(design.managed.nextClearBit(from) - from));
    }
    takeEverything(trial);
  }

  /** Empties the allocator with ever smaller powers of two. */
  static void takeEverything(PageTrial trial) throws Fault {
    for (long size = trial.design.largest; size > 0; size /= 2) {
      long pages = size;
      Workloads.allocate(trial, Long.MAX_VALUE, () -> pages);
    }
  }

  private LongSupplier sizes(SplittableRandom random, long most) {
    return () -> allowed(Workloads.skewed(random, Math.max(1, Math.min(most, design.largest))));
  }

  private long allowed(long size) {
    return design.onlyPowersOfTwo ? Long.highestOneBit(size) : size;
  }
}
