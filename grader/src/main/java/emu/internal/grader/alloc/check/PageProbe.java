package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Span;
import emu.internal.grader.alloc.model.Words;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Learns a page allocator's design by experiment, so that it is held to its own rules. Each
 * experiment starts from the snapshot. One that crashes teaches nothing; the workloads will meet
 * the crash again and report it.
 */
final class PageProbe {
  private static final long FAILED = Long.MIN_VALUE;

  private interface Experiment {
    long run() throws Fault;
  }

  private final PageDesign design;
  private boolean panicked;

  private PageProbe(PageDesign design) {
    this.design = design;
  }

  /** Fills in the design. A fault in emptying the allocator goes to {@code onFault}. */
  static void learn(PageDesign design, BiConsumer<Trial, Fault> onFault) throws SetupException {
    PageProbe probe = new PageProbe(design);
    probe.learnCount();
    probe.learnLargest();
    probe.learnArena(onFault);
    probe.learnRounding();
  }

  private long observe(Experiment experiment) {
    design.start.restore();
    panicked = false;
    try {
      return experiment.run();
    } catch (Fault fault) {
      panicked = fault.word == Fault.Word.PANIC;
      return FAILED;
    }
  }

  private long alloc(long pages) throws Fault {
    return design.alloc(pages, Trial.PATIENCE);
  }

  /** How far a request lowers the free count; 0 if it is refused. */
  private long charge(long pages) {
    return observe(() -> alloc(pages) == 0 ? 0 : design.count - design.freeCount());
  }

  /** The free count after three pages are allocated, and then freed with this size. */
  private long countAfterFreeing(long size) {
    Experiment roundTrip =
        () -> {
          design.free(alloc(3), size, Trial.PATIENCE);
          return design.freeCount();
        };
    return observe(roundTrip);
  }

  private void learnCount() throws SetupException {
    design.count = Math.max(PageDesign.NO_COUNT, observe(design::freeCount));
    Experiment onePage =
        () -> {
          long page = alloc(1);
          long cost = design.guest.lastCost();
          if (page != 0) {
            design.free(page, 1, Trial.PATIENCE);
          }
          return Math.max(cost, design.guest.lastCost());
        };
    design.costPerPage += Math.max(0, Math.min(observe(onePage), 8L * Frame.SIZE));
    long twoPages = charge(2L * Frame.SIZE);
    long eightPages = charge(8L * Frame.SIZE);
    if (twoPages >= 2 && twoPages <= 4 && eightPages >= 8 && eightPages <= 16) {
      throw new SetupException(
          design.manager.name
              + " takes the argument of alloc_pages as bytes, not pages; give objects functions"
              + " of their own, and name them with --alloc and --free");
    }
  }

  private void learnLargest() {
    for (long size = PageDesign.roundUp(design.manager.pagesGiven()); size > 1; size /= 2) {
      long pages = size;
      long answer = observe(() -> alloc(pages));
      if (answer != 0 && answer != FAILED) {
        design.largest = size;
        return;
      }
      design.panicsIfTooLarge |= panicked;
    }
  }

  private void learnArena(BiConsumer<Trial, Fault> onFault) {
    PageTrial trial = design.newTrial();
    Fault fault = Trial.run(trial, PageWorkloads::takeEverything);
    if (fault != null) {
      onFault.accept(trial, fault);
      return;
    }
    for (Block block : trial.live.blocks()) {
      Span root = new Span(PageModel.firstPage(block), block.size());
      design.roots.put(root.start(), root);
      design.managed.set(design.index(root.start()), design.index(root.end()));
    }
    design.handsOutNothing = design.roots.isEmpty();
  }

  private void learnRounding() {
    design.onlyPowersOfTwo = design.largest >= 8 && declines(3) && declines(5) && declines(6);
    design.countsTail = charge(3) == 4;
    long left = observe(() -> alloc(3) == 0 ? 0 : design.takeAll(design.largest).cardinality());
    design.keepsTail =
        design.managed.isEmpty() ? design.countsTail : left == design.managed.cardinality() - 4;
    if (design.keepsTail || design.countsTail) {
      long asAsked = countAfterFreeing(3);
      boolean rejected = panicked;
      long asRounded = countAfterFreeing(4);
      design.freesRounded =
          rejected ? asRounded != FAILED : asAsked != design.count && asRounded == design.count;
    }
  }

  private boolean declines(long pages) {
    return observe(() -> alloc(pages)) == 0 || panicked;
  }

  /** Settles the policy, and drops a free count that is not one of pages. */
  static void conclude(PageDesign design, @Nullable Policy wanted) {
    Policy promised = Policy.promisedBy(design.manager.name);
    // Some kernels put another algorithm under an old name.
    boolean misnamed = promised.fitsRuns() && design.keepsTail;
    design.policy = wanted != null ? wanted : misnamed ? Policy.ANY : promised;
    if (design.count < design.managed.cardinality() / 2) {
      design.count = PageDesign.NO_COUNT;
    }
  }

  /** Says what was learnt. */
  static void describe(PageDesign design, boolean policyWasGiven, Section section) {
    boolean named = design.policy != Policy.ANY;
    section.inferred.add(
        "policy "
            + design.policy
            + (policyWasGiven
                ? ", as asked"
                : named ? ", from its name" : ", since its name settles none (see --policy)"));
    section.halves = design.policy == Policy.BUDDY;
    section.arena.addAll(design.roots.isEmpty() ? design.manager.given : design.roots.values());
    if (!design.roots.isEmpty()) {
      describeArena(design, section);
    }
    if (design.onlyPowersOfTwo) {
      section.warnings.add("it serves only powers of two, so no other size was tried");
    } else if (design.keepsTail) {
      section.inferred.add(
          "requests are rounded up to a power of two"
              + (design.countsTail ? "" : ", but counted as asked"));
      section.inferred.add(
          "free_pages takes the " + (design.freesRounded ? "rounded" : "requested") + " size");
    } else if (design.policy == Policy.BUDDY && !design.roots.isEmpty()) {
      section.inferred.add("the unused tail of a block is given back");
    }
    if (design.panicsIfTooLarge) {
      section.warnings.add("it panics on a request that is too large, instead of returning NULL");
    }
    if (design.count == PageDesign.NO_COUNT) {
      section.warnings.add("nr_free_pages gives no count of free pages, so it was not checked");
    }
  }

  private static void describeArena(PageDesign design, Section section) {
    long managed = design.managed.cardinality();
    long given = design.manager.pagesGiven();
    String share = Words.number(managed) + " of the " + Words.count(given, "page") + " given to it";
    if (2 * managed < given) {
      section.warnings.add("it only ever hands out " + share);
    } else {
      section.inferred.add(
          "it manages " + (managed == given ? "all " + Words.count(given, "page") : share));
    }
    if (design.count != PageDesign.NO_COUNT && design.count != managed) {
      section.warnings.add(
          "nr_free_pages() starts at " + design.count + ", but " + managed + " can be allocated");
    }
    if (design.policy == Policy.BUDDY || design.keepsTail) {
      section.inferred.add(
          "the largest block is "
              + Words.count(design.largest, "page")
              + " (order "
              + Long.numberOfTrailingZeros(design.largest)
              + ")");
      section.inferred.add("blocks are aligned " + alignment(design));
    }
  }

  private static String alignment(PageDesign design) {
    long first = design.roots.firstKey();
    if (allAligned(design, Span::start)) {
      return "by physical page number";
    }
    return allAligned(design, root -> root.start() - first)
        ? "from the first managed page"
        : "within the blocks that it starts with";
  }

  private static boolean allAligned(PageDesign design, ToLongFunction<Span> position) {
    return design.roots.values().stream()
        .allMatch(root -> position.applyAsLong(root) % root.length() == 0);
  }
}
