package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.ObjectFunctions;
import emu.internal.grader.alloc.guest.PageManager;
import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Words;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks an object allocator, from where the guest stands. */
public final class ObjectCheck {
  private final ObjectDesign design;
  private final Section section;

  /**
   * Learns the allocator's design.
   *
   * @param inUse whether the kernel is about to call it, which shows that it is initialised
   */
  public ObjectCheck(
      Guest guest, ObjectFunctions functions, @Nullable PageManager manager, boolean inUse)
      throws SetupException {
    Api api = functions.api();
    design = new ObjectDesign(guest, functions, manager == null ? null : beneath(guest, manager));
    if (!inUse && !design.isReady()) {
      throw new SetupException(
          api.alloc()
              + " serves nothing, so it seems not to be initialised; have the kernel initialise"
              + " it, and name a function that runs afterwards with --start-at");
    }
    design.learn();
    section = new Section(api.alloc() + " and " + api.free(), api);
    if (manager != null) {
      section.arena.addAll(manager.given);
    }
    describe();
  }

  private static @Nullable PageDesign beneath(Guest guest, PageManager manager) {
    PageDesign pages = new PageDesign(guest, manager);
    try {
      PageProbe.learn(pages, (trial, fault) -> {});
      PageProbe.conclude(pages, null);
      return pages;
    } catch (SetupException notInPages) {
      return null;
    } finally {
      pages.start.restore();
    }
  }

  private void describe() {
    Api api = section.api;
    if (!api.allocTakesSize()) {
      section.inferred.add(api.alloc() + " takes no size, so each object is taken to be a page");
    }
    if (design.classes.size() > 1 && design.classes.size() < ObjectDesign.MOST_CLASSES) {
      section.inferred.add(
          "size classes end at "
              + design.classes.keySet().stream()
                  .map(String::valueOf)
                  .collect(Collectors.joining(", "))
              + " bytes");
    }
    if (api.freeTakesSize()) {
      section.inferred.add(api.free() + " takes the size");
    }
    if (!design.servesAllSizes()) {
      section.inferred.add("the largest object is " + Words.count(design.largest, "byte"));
    }
    if (design.panicsIfTooLarge) {
      section.warnings.add("it panics on a larger request, instead of returning NULL");
    }
    if (design.pages == null || design.pages.roots.isEmpty()) {
      section.inferred.add("no page allocator can be asked which pages it owns");
    }
  }

  /** Runs the workloads for so many seeds, or until one of them shows a fault. */
  public Section run(long seed, int seeds) {
    Examiner<ObjectTrial> examiner = new Examiner<>(design.guest, design, section);
    List<Trial.Script<ObjectTrial>> bySize = new ArrayList<>();
    // Large objects fill a slab in the fewest calls.
    for (long size : design.sizes.descendingSet()) {
      bySize.add(trial -> alone(trial, size));
    }
    examiner.run("single objects", bySize);
    bySize = new ArrayList<>();
    for (long size : design.sizes.descendingSet()) {
      bySize.add(trial -> fillSlabs(trial, size));
    }
    examiner.run("full slabs", bySize);
    for (int i = 0; i < seeds && (i == 0 || !examiner.foundFault()); i++) {
      SplittableRandom random = new SplittableRandom(seed + i);
      SplittableRandom forEdges = random.split();
      examiner.draw("mixed sizes", trial -> mixed(trial, random));
      examiner.draw("class boundaries", trial -> boundaries(trial, forEdges));
    }
    examiner.conclude();
    return section;
  }

  private static void alone(ObjectTrial trial, long size) throws Fault {
    Block block = trial.alloc(size);
    if (block != null) {
      trial.free(block);
    }
  }

  /** Goes past the end of a slab, so its last object is seen, and it moves between lists. */
  private void fillSlabs(ObjectTrial trial, long size) throws Fault {
    boolean endsClass = design.footprint(size + 1) != design.footprint(size);
    long count = endsClass || size == 1 ? Frame.SIZE / design.footprint(Math.max(8, size)) + 2 : 3;
    Workloads.allocate(trial, count, () -> size);
    if (endsClass) {
      trial.audit();
    }
    Workloads.freeAlternate(trial);
    Workloads.freeAll(trial, new SplittableRandom(size));
    trial.repeat();
  }

  /** The same calls for every allocator that serves these sizes, so costs can be compared. */
  private void mixed(ObjectTrial trial, SplittableRandom random) throws Fault {
    long most = Math.min(design.largest, 1023);
    LongSupplier sizes =
        section.api.allocTakesSize() ? () -> Workloads.skewed(random, most) : () -> Frame.SIZE;
    Workloads.churn(trial, random, 1000, 200, sizes);
    trial.audit();
    Workloads.freeAll(trial, random);
  }

  private void boundaries(ObjectTrial trial, SplittableRandom random) throws Fault {
    List<Long> sizes = new ArrayList<>(design.sizes.headSet(2L * Frame.SIZE + 1, true));
    Workloads.churn(trial, random, 400, 60, () -> sizes.get(random.nextInt(sizes.size())));
    trial.audit();
    Workloads.freeAll(trial, random);
  }
}
