package emu.internal.mmu;

import org.jspecify.annotations.Nullable;

/** What one page-table walk read, and how it ended. */
public final class Walk {
  public static final int LEVELS = 3;

  /** Why a walk failed. */
  public enum Fault {
    NOT_CANONICAL("bits 63-39 of the address do not all equal bit 38"),
    TABLE_UNREACHABLE("the page table is not in accessible RAM"),
    NOT_VALID("the entry's V bit is clear"),
    WRITE_WITHOUT_READ("the entry has W set and R clear, which is reserved"),
    RESERVED_BITS("the entry has reserved bits set (63-54)"),
    NO_LEAF("the last-level entry has none of R, W and X set"),
    NOT_USER("the entry's U bit is clear, and the access came from U-mode"),
    USER_PAGE("the entry's U bit is set, and S-mode needs sstatus.SUM to access a user page"),
    USER_CODE("the entry's U bit is set, and S-mode never runs code in a user page"),
    NOT_READABLE("the entry's R bit is clear"),
    NOT_WRITABLE("the entry's W bit is clear"),
    NOT_EXECUTABLE("the entry's X bit is clear"),
    MISALIGNED_SUPERPAGE("the superpage's physical address is not aligned to its size");

    private final String reason;

    Fault(String reason) {
      this.reason = reason;
    }

    public String reason() {
      return reason;
    }
  }

  final long[] entryAddresses = new long[LEVELS];
  final long[] entries = new long[LEVELS];
  int lastLevel = LEVELS;
  long physical;
  @Nullable Fault fault;

  /** The level of the last entry read: 2 is the root, and {@link #LEVELS} means that none was. */
  public int lastLevel() {
    return lastLevel;
  }

  public long entryAddress(int level) {
    return entryAddresses[level];
  }

  public long entry(int level) {
    return entries[level];
  }

  /** The translated address, if there was no fault. */
  public long physical() {
    return physical;
  }

  public @Nullable Fault fault() {
    return fault;
  }

  /** How many bytes an entry at this level covers: 4 KiB, 2 MiB or 1 GiB. */
  public static long span(int level) {
    return (long) Frame.SIZE << (9 * level);
  }

  /** VPN[level]: which entry of that level's table an address selects. */
  public static int index(long address, int level) {
    return (int) (address >>> (Frame.SHIFT + 9 * level)) & (Pte.PER_TABLE - 1);
  }
}
