package emu.internal.grader.alloc.model;

/**
 * One call of the allocator, and its answer.
 *
 * @param block numbers the allocations from 0, as {@code p[block]} does in the printed C
 * @param size the argument, in pages or bytes
 * @param address physical; or {@link #NULL} or {@link #NOWHERE}
 * @param held how many bytes the block keeps from other use, with any rounding
 */
public record Call(
    boolean frees, int block, long size, long address, long held, long instructions) {
  public static final long NULL = -1;

  /** The call did not return, or its answer is not in RAM. */
  public static final long NOWHERE = -2;

  /** The block's name in C. */
  public static String name(int block) {
    return "p[" + block + "]";
  }
}
