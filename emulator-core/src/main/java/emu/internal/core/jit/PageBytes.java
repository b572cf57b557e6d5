package emu.internal.core.jit;

import emu.internal.mmu.Frame;
import java.util.Arrays;

/** Filling and copying ranges of bytes in pages of little-endian words. */
final class PageBytes {
  private PageBytes() {}

  /** Repeats the low {@code size} bytes of a value. The offset is a multiple of the size. */
  static void fill(long[] page, int offset, int length, long value, int size) {
    long pattern = value & Frame.mask(size);
    for (int filled = size; filled < Long.BYTES; filled *= 2) {
      pattern |= pattern << (filled << 3);
    }
    int end = offset + length;
    while (offset < end) {
      if ((offset & 7) == 0 && end - offset >= Long.BYTES) {
        Arrays.fill(page, offset >> 3, end >> 3, pattern);
        offset = end & ~7;
      } else {
        put(page, offset, pattern >>> (offset << 3));
        offset++;
      }
    }
  }

  /** Gives the result of copying a byte at a time from the lowest, even if the ranges overlap. */
  static void copyUpwards(long[] source, int from, long[] target, int to, int length) {
    boolean rereadsOwnWrites = source == target && from < to && to < from + length;
    int end = to + length;
    while (to < end) {
      int words = (to & 7) != 0 || rereadsOwnWrites ? 0 : (end - to) >> 3;
      if (words == 0) {
        put(target, to++, source[from >> 3] >>> (from << 3));
        from++;
        continue;
      }
      if ((from & 7) == 0) {
        System.arraycopy(source, from >> 3, target, to >> 3, words);
      } else {
        for (int i = 0; i < words; i++) {
          int word = (from >> 3) + i;
          target[(to >> 3) + i] = source[word] >>> (from << 3) | source[word + 1] << -(from << 3);
        }
      }
      from += words << 3;
      to += words << 3;
    }
  }

  private static void put(long[] page, int offset, long value) {
    page[offset >> 3] ^= ((page[offset >> 3] >>> (offset << 3) ^ value) & 0xff) << (offset << 3);
  }
}
