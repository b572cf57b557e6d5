package emu.internal.mmu;

import java.util.Arrays;

/**
 * The contents of all frames, in the order of their first use, in one array that grows.
 *
 * <p>It holds little-endian words: indexing a {@code long[]} is quick in every tier of HotSpot,
 * where a byte array needs a VarHandle that only the top tier makes cheap. It is one array so that
 * compiled code can hold it as a constant and mask each index, which leaves HotSpot no null check
 * or bounds check to make.
 */
public final class FrameStore {
  /** Spare words at the end, so that a masked index plus a small offset is provably in bounds. */
  public static final int SLACK = 64;

  private static final int FIRST_CAPACITY = 1 << 16;

  /** Growing costs a copy and all compiled code, so it goes in long strides up to 128 MiB. */
  private static final int LONG_STRIDES_UP_TO = 1 << 24;

  /** 8 GiB: no Java array has room for the next power of two. */
  private static final int LAST_CAPACITY = 1 << 30;

  /** Replaced when the store grows. Frames keep their indexes. */
  public long[] words = new long[FIRST_CAPACITY + SLACK];

  private final long wordsInRam;
  private int used;

  FrameStore(long ramSize) {
    wordsInRam = ramSize / Long.BYTES;
  }

  /** A power of two, above the index of every word in use. */
  public int capacity() {
    return words.length - SLACK;
  }

  /** The index of a new frame of zeroes. */
  int allocate() {
    int capacity = capacity();
    if (used == capacity) {
      if (capacity == LAST_CAPACITY) {
        throw new OutOfMemoryError("the guest has touched 8 GiB of RAM");
      }
      int stride = capacity < LONG_STRIDES_UP_TO && 2L * capacity < wordsInRam ? 4 : 2;
      words = Arrays.copyOf(words, capacity * stride + SLACK);
    }
    used += Frame.WORDS;
    return used - Frame.WORDS;
  }

  long bytesInUse() {
    return (long) used * Long.BYTES;
  }
}
