package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.PageManager;
import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Section;
import emu.internal.machine.SetupException;
import org.jspecify.annotations.Nullable;

/** Checks a page allocator, from where the guest stands. */
public final class PageCheck {
  private PageCheck() {}

  /** Runs the workloads for so many seeds, or until one of them shows a fault. */
  public static Section run(
      Guest guest, PageManager manager, @Nullable Policy policy, long seed, int seeds)
      throws SetupException {
    PageDesign design = new PageDesign(guest, manager);
    Section section = new Section(manager.name, Api.PAGES);
    Examiner<PageTrial> examiner = new Examiner<>(guest, design, section);
    PageProbe.learn(design, examiner::record);
    PageProbe.conclude(design, policy);
    examine(design, examiner, seed, seeds);

    if (examiner.foundFault() && design.keepsTail && !design.freesRounded) {
      // The count can come back even though the allocator relies on being told the rounded size.
      design.freesRounded = true;
      Section rounded = new Section(manager.name, Api.PAGES);
      Examiner<PageTrial> second = new Examiner<>(guest, design, rounded);
      second.stopsAtFirstFault = true;
      if (!design.roots.isEmpty() && examine(design, second, seed, seeds)) {
        section = rounded;
        examiner = second;
      } else {
        design.freesRounded = false;
      }
    }
    PageProbe.describe(design, policy != null, section);
    examiner.conclude();
    return section;
  }

  /** Only infers the design. */
  static PageDesign infer(Guest guest, PageManager manager, @Nullable Policy policy)
      throws SetupException {
    PageDesign design = new PageDesign(guest, manager);
    PageProbe.learn(design, (trial, fault) -> {});
    PageProbe.conclude(design, policy);
    return design;
  }

  private static boolean examine(
      PageDesign design, Examiner<PageTrial> examiner, long seed, int seeds) {
    PageWorkloads workloads = new PageWorkloads(design);
    workloads.runFixed(examiner);
    for (int i = 0; i < seeds && (i == 0 || !examiner.foundFault()); i++) {
      workloads.runSeeded(examiner, seed + i);
    }
    return !examiner.foundFault();
  }
}
