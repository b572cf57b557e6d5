package emu.internal.mmu;

/**
 * The fields of an Sv39 page-table entry.
 *
 * <pre>
 *  63      54 53        10 9   8 7 6 5 4 3 2 1 0
 * | reserved |    PPN     | RSW |D|A|G|U|X|W|R|V|
 * </pre>
 */
public final class Pte {
  public static final int VALID = 1;
  public static final int READ = 1 << 1;
  public static final int WRITE = 1 << 2;
  public static final int EXECUTE = 1 << 3;
  public static final int USER = 1 << 4;
  public static final int GLOBAL = 1 << 5;
  public static final int ACCESSED = 1 << 6;
  public static final int DIRTY = 1 << 7;

  /** Bits for extensions that this machine lacks. */
  public static final long RESERVED = -1L << 54;

  public static final int SIZE = 8;
  public static final int PER_TABLE = 512;

  private Pte() {}

  /** An entry with none of R, W and X points to the next table instead of to a page. */
  public static boolean isLeaf(long pte) {
    return (pte & (READ | WRITE | EXECUTE)) != 0;
  }

  /** The physical address of the page or table that the entry points to. */
  public static long target(long pte) {
    return (pte & ~RESERVED) >>> 10 << Frame.SHIFT;
  }

  /** The flags from D down to V, with a dash for each that is clear: {@code DA--XWRV}. */
  public static String flags(long pte) {
    StringBuilder text = new StringBuilder();
    for (int bit = 7; bit >= 0; bit--) {
      text.append((pte >> bit & 1) != 0 ? "VRWXUGAD".charAt(bit) : '-');
    }
    return text.toString();
  }
}
