package emu.internal.grader.alloc.model;

import emu.internal.mmu.Frame;

/**
 * How C calls an allocator.
 *
 * @param inPages whether it deals in {@code struct Page *} and pages, not pointers and bytes
 */
public record Api(
    boolean inPages, String alloc, String free, boolean allocTakesSize, boolean freeTakesSize) {
  public static final Api PAGES = new Api(true, "alloc_pages", "free_pages", true, true);

  /** What live memory is filled with. As a pointer, it is not canonical, so following it traps. */
  public static final int FILL = 0xa5;

  /** The bytes in one unit of size. */
  public long unit() {
    return inPages ? Frame.SIZE : 1;
  }

  public String allocCall(long size) {
    return alloc + "(" + (allocTakesSize ? Long.toString(size) : "") + ")";
  }

  public String freeCall(String block, long size) {
    return free + "(" + block + (freeTakesSize ? ", " + size : "") + ")";
  }

  /** A C expression for the first byte of a block. */
  public String bytesOf(String block) {
    return inPages ? "(char *)(page2pa(" + block + ") + va_pa_offset)" : block;
  }

  public String amount(long size) {
    return Words.count(size, inPages ? "page" : "byte");
  }
}
