package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.PageManager;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Span;
import emu.internal.machine.Snapshot;
import emu.internal.mmu.Frame;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A page allocator, and what {@link PageProbe} has learnt about it so far. */
final class PageDesign implements Subject<PageTrial> {
  static final long NO_COUNT = -1;

  final Guest guest;
  final PageManager manager;
  final Snapshot start;

  /** The number of RAM's first page. Sets of pages count from it. */
  final long base;

  /** The pages that it can hand out. Empty until that is known. */
  final BitSet managed = new BitSet();

  /**
   * The blocks that came out when it was emptied with ever smaller powers of two. In a buddy system
   * these are the roots of its trees, whatever their alignment, order or number.
   */
  final TreeMap<Long, Span> roots = new TreeMap<>();

  /** Pages that hold data at the start, as they would if the allocator kept its records there. */
  final BitSet written = new BitSet();

  Policy policy = Policy.ANY;

  /** The free count at the start. */
  long count = NO_COUNT;

  /** The largest power of two that it serves. */
  long largest = 1;

  /** Instructions to allow for each page of a call, since some allocators clear them. */
  long costPerPage = 200;

  boolean handsOutNothing;
  boolean keepsTail;
  boolean countsTail;
  boolean freesRounded;
  boolean onlyPowersOfTwo;
  boolean panicsIfTooLarge;

  /** Takes over the guest where it stands. */
  PageDesign(Guest guest, PageManager manager) {
    this.guest = guest;
    this.manager = manager;
    start = guest.takeOver();
    base = guest.machine.ram.base >> Frame.SHIFT;
    for (Span span : manager.given) {
      for (long page = span.start(); page < span.end(); page++) {
        Frame frame = guest.machine.ram.existingFrame(page << Frame.SHIFT);
        if (frame != null && LiveMemory.firstNonZero(frame) >= 0) {
          written.set(index(page));
        }
      }
    }
  }

  @Override
  public PageTrial newTrial() {
    start.restore();
    return new PageTrial(this);
  }

  int index(long page) {
    return (int) (page - base);
  }

  @Nullable Span rootOf(long page) {
    Map.Entry<Long, Span> root = roots.floorEntry(page);
    return root != null && root.getValue().contains(page, 1) ? root.getValue() : null;
  }

  long alloc(long pages, long patience) throws Fault {
    return guest.call(manager.allocPages, pages, 0, patience + pages * costPerPage);
  }

  void free(long descriptor, long pages, long patience) throws Fault {
    guest.call(manager.freePages, descriptor, pages, patience + pages * costPerPage);
  }

  long freeCount() throws Fault {
    return manager.nrFreePages == 0
        ? NO_COUNT
        : guest.call(manager.nrFreePages, 0, 0, Trial.PATIENCE);
  }

  /** Takes every page that the allocator will give, from {@code size} down, judging nothing. */
  BitSet takeAll(long size) throws Fault {
    BitSet taken = new BitSet();
    for (long pages = size; pages > 0; pages /= 2) {
      for (long got = alloc(pages, Trial.PATIENCE); got != 0; got = alloc(pages, Trial.PATIENCE)) {
        long page = manager.pageOf(got);
        if (!manager.wasGiven(page, pages) || taken.get(index(page))) {
          return taken;
        }
        taken.set(index(page), index(page + pages));
      }
    }
    return taken;
  }

  static long roundUp(long size) {
    return size <= 1 ? 1 : Long.highestOneBit(size - 1) << 1;
  }
}
