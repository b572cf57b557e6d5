package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Span;
import emu.internal.mmu.Frame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The host's account of which pages are free, and of what each policy may do with them. */
final class PageModel {
  private final PageDesign design;
  private final BitSet free;

  PageModel(PageDesign design) {
    this.design = design;
    this.free = (BitSet) design.managed.clone();
  }

  static long firstPage(Block block) {
    return block.address() >> Frame.SHIFT;
  }

  void mark(Block block, boolean isFree) {
    int first = design.index(firstPage(block));
    free.set(first, first + (int) block.size(), isFree);
  }

  /** The runs of free pages that first fit or best fit may take a request from. */
  List<Span> choices(long pages) {
    List<Span> choices = new ArrayList<>();
    for (int from = free.nextSetBit(0); from >= 0; ) {
      int to = free.nextClearBit(from);
      long shortest = choices.isEmpty() ? Long.MAX_VALUE : choices.get(0).length();
      if (to - from >= pages && to - from <= shortest) {
        if (to - from < shortest) {
          choices.clear();
        }
        choices.add(new Span(design.base + from, to - from));
        if (design.policy == Policy.FIRST_FIT) {
          break;
        }
      }
      from = free.nextSetBit(to);
    }
    return choices;
  }

  /** Free pages with which any correct allocator of this policy could serve a request. */
  @Nullable Span mustServe(long pages, Collection<Block> live) {
    if (design.handsOutNothing) {
      return pages == 1 ? design.manager.given.get(0) : null;
    }
    if (design.policy.fitsRuns()) {
      List<Span> runs = choices(pages);
      return runs.isEmpty() ? null : runs.get(0);
    }
    // Give the allocator the benefit of the doubt: every block may hold on to a rounded-up tail.
    BitSet busy = new BitSet();
    for (Block block : live) {
      int first = design.index(firstPage(block));
      busy.set(first, first + (int) PageDesign.roundUp(block.size()));
      busy.set(first - (int) offsetInBuddyBlock(block), first);
    }
    long size = PageDesign.roundUp(pages);
    for (Span root : design.roots.values()) {
      for (long page = root.start(); page + size <= root.end(); ) {
        int next = busy.nextSetBit(design.index(page));
        if (next < 0 || next >= design.index(page + size)) {
          return new Span(page, size);
        }
        long clear = design.base + busy.nextClearBit(next);
        page += (clear - page + size - 1) / size * size;
      }
    }
    return null;
  }

  /** How far a block starts past a boundary of its rounded size, within its root. */
  long offsetInBuddyBlock(Block block) {
    Span root = design.rootOf(firstPage(block));
    long size = PageDesign.roundUp(block.size());
    return root == null || size > root.length() ? 0 : (firstPage(block) - root.start()) % size;
  }
}
