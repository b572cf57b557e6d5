package emu.internal.mmu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the live address space of a regime, and hands out the ids that tag TLB entries. */
final class AddressSpaces {
  /** No entry ever carries this id, so every lookup with its salt misses. */
  static final int BLIND_ID = 511;

  private static final int SUM = 4;
  private static final int MXR = 8;
  private static final int BUCKETS = 1024;

  private final @Nullable AddressSpace[] buckets = new AddressSpace[BUCKETS];
  private final List<AddressSpace> issued = new ArrayList<>();

  static int flags(int privilege, boolean sum, boolean mxr) {
    return privilege | (sum ? SUM : 0) | (mxr ? MXR : 0);
  }

  AddressSpace get(long satp, int flags, Pmp pmp) {
    int bucket = bucket(satp, flags);
    for (AddressSpace space = buckets[bucket]; space != null; space = space.nextInBucket) {
      Regime regime = space.regime;
      if (regime.satp() == satp && space.flags == flags && regime.pmp().equals(pmp)) {
        return space;
      }
    }
    Regime regime = new Regime(satp, flags & 3, (flags & SUM) != 0, (flags & MXR) != 0, pmp);
    // Ids start at 1, so that no tag is 0, which marks an empty slot.
    AddressSpace space = new AddressSpace(regime, flags, issued.size() + 1);
    issued.add(space);
    space.nextInBucket = buckets[bucket];
    buckets[bucket] = space;
    return space;
  }

  /** Whether a hart could not be given new spaces for both fetches and data. */
  boolean isShortOfIds() {
    return issued.size() + 2 >= BLIND_ID;
  }

  void retire(AddressSpace space) {
    space.live = false;
    int bucket = bucket(space.regime.satp(), space.flags);
    if (buckets[bucket] == space) {
      buckets[bucket] = space.nextInBucket;
    }
    for (AddressSpace other = buckets[bucket]; other != null; other = other.nextInBucket) {
      if (other.nextInBucket == space) {
        other.nextInBucket = space.nextInBucket;
      }
    }
    space.nextInBucket = null;
  }

  void retireAll() {
    for (AddressSpace space : issued) {
      retire(space);
    }
    issued.clear();
  }

  private static int bucket(long satp, int flags) {
    return ((int) satp * 17 + flags) & (BUCKETS - 1);
  }
}
