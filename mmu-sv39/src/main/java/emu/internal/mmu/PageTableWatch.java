package emu.internal.mmu;

import java.util.ArrayList;
import java.util.List;

/** Drops what was cached through one page table when its entries change. */
final class PageTableWatch implements FrameWatcher {
  /** A table that takes this many stores with no walk has probably been freed and reused. */
  private static final int STORES_BEFORE_GIVING_UP = 2 * Pte.PER_TABLE;

  private static final byte UNUSED = 0;
  private static final byte ONE_PAGE = 1;
  private static final byte WIDER = 2;

  /** An address space that reads this table for the 2 MiB of addresses from {@code base}. */
  private record Use(AddressSpace space, long base) {}

  private final Tlb tlb;
  private List<Use> uses = new ArrayList<>();

  /** For each entry, how much depends on it: nothing, one page of data, or more. */
  private final byte[] reach = new byte[Pte.PER_TABLE];

  private int storesSinceWalk;

  PageTableWatch(Tlb tlb) {
    this.tlb = tlb;
  }

  void add(AddressSpace space, long address, int level, boolean fetch) {
    storesSinceWalk = 0;
    int index = Walk.index(address, level);
    if (reach[index] != WIDER) {
      reach[index] = level == 0 && !fetch ? ONE_PAGE : WIDER;
    }
    long base = level == 0 ? address & -Walk.span(1) : 0;
    for (int i = uses.size() - 1; i >= 0; i--) {
      if (uses.get(i).space == space && uses.get(i).base == base) {
        return;
      }
    }
    forgetRetired();
    uses.add(new Use(space, base));
  }

  @Override
  public void beforeChange(Frame frame, int offset, int length) {
    int index = offset / Pte.SIZE;
    if (reach[index] == WIDER || ++storesSinceWalk > STORES_BEFORE_GIVING_UP) {
      for (Use use : uses) {
        tlb.retire(use.space);
      }
    } else if (reach[index] == ONE_PAGE) {
      for (Use use : uses) {
        if (use.space.live) {
          tlb.drop(use.space, use.base + ((long) index << Frame.SHIFT));
        }
      }
    }
    reach[index] = UNUSED;
    if (!uses.get(uses.size() - 1).space.live) {
      forgetRetired();
    }
    if (uses.isEmpty()) {
      frame.unwatch(this);
    }
  }

  private void forgetRetired() {
    List<Use> live = new ArrayList<>();
    for (Use use : uses) {
      if (use.space.live) {
        live.add(use);
      }
    }
    uses = live;
  }
}
