package emu.internal.mmu;

import java.util.Arrays;

/** The slots of the TLB that may still let stores through to one frame. */
final class StoreSlots {
  private final Tlb tlb;
  private final Frame frame;
  private int[] slots = new int[2];
  private int count;

  StoreSlots(Tlb tlb, Frame frame) {
    this.tlb = tlb;
    this.frame = frame;
  }

  void add(int slot) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (slots[i] != slot && tlb.storesTo(slots[i], frame)) {
        slots[kept++] = slots[i];
      }
    }
    if (kept == slots.length) {
      slots = Arrays.copyOf(slots, kept * 2);
    }
    slots[kept] = slot;
    count = kept + 1;
  }

  void evict() {
    for (int i = 0; i < count; i++) {
      if (tlb.storesTo(slots[i], frame)) {
        tlb.table[slots[i] + Tlb.STORE] = 0;
      }
    }
    count = 0;
  }
}
