package emu.internal.mmu;

import java.util.Arrays;

/** The slots of the store TLB that may still point at one frame. */
final class StoreSlots {
  private final Tlb tlb;
  private final long[] words;
  private int[] slots = new int[2];
  private int count;

  StoreSlots(Tlb tlb, long[] words) {
    this.tlb = tlb;
    this.words = words;
  }

  void add(int slot) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (slots[i] != slot && tlb.storesTo(slots[i], words)) {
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
      if (tlb.storesTo(slots[i], words)) {
        tlb.storeTags[slots[i]] = 0;
      }
    }
    count = 0;
  }
}
