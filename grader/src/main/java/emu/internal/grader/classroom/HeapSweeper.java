package emu.internal.grader.classroom;

/**
 * Keeps a long class from using more memory than a short one. A machine lives just long enough to
 * reach the old generation, and G1 would sooner grow its heap to gigabytes than collect there.
 */
final class HeapSweeper {
  private static final long USED_SLACK = 32L << 20;

  /** Heap that holds nothing still costs the collector's tables, a few percent of its size. */
  private static final long SIZE_SLACK = 256L << 20;

  private long usedAfterSweep;
  private long sizeAfterSweep;

  /** Waiting for the heap to double keeps the cost in proportion when guests are large. */
  synchronized void sweepIfLittered() {
    if (used() > 2 * usedAfterSweep + USED_SLACK || size() > 2 * sizeAfterSweep + SIZE_SLACK) {
      System.gc();
      usedAfterSweep = used();
      sizeAfterSweep = size();
    }
  }

  private static long size() {
    return Runtime.getRuntime().totalMemory();
  }

  private static long used() {
    return size() - Runtime.getRuntime().freeMemory();
  }
}
