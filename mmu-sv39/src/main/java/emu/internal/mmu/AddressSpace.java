package emu.internal.mmu;

import org.jspecify.annotations.Nullable;

/**
 * A regime that has entries in the TLB. While it lives, whatever was fetched through it stays
 * mapped as it was, so its identity is all that a cache of code needs to check. Retiring it drops
 * all its entries at once: no lookup uses its salt again until the TLB has been cleared.
 */
public final class AddressSpace {
  public final Regime regime;

  /**
   * XORed into every tag: an id in bits 3-11, and above it bits that spread spaces over the TLB.
   */
  public final long salt;

  /** The privilege level, SUM and MXR in one number, for quick lookups. */
  final int flags;

  boolean live = true;
  @Nullable AddressSpace nextInBucket;

  AddressSpace(Regime regime, int flags, int id) {
    this.regime = regime;
    this.flags = flags;
    this.salt = salt(id);
  }

  static long salt(int id) {
    long spread = (id * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - Tlb.INDEX_BITS);
    return spread << Frame.SHIFT | (long) id << 3;
  }

  public boolean isLive() {
    return live;
  }
}
