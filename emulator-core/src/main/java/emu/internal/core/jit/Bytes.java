package emu.internal.core.jit;

import emu.internal.mmu.Frame;
import java.util.Arrays;

/** Filling and copying ranges of bytes in an array of little-endian words. */
final class Bytes {
  private Bytes() {}

  /** Repeats the low {@code size} bytes of a value. The start is a multiple of the size. */
  static void fill(long[] words, long start, int length, long value, int size) {
    long pattern = value & Frame.mask(size);
    for (int filled = size; filled < Long.BYTES; filled *= 2) {
      pattern |= pattern << (filled << 3);
    }
    long end = start + length;
    for (long at = start; at < end; ) {
      if ((at & 7) == 0 && end - at >= Long.BYTES) {
        Arrays.fill(words, word(at), word(end), pattern);
        at = end & ~7;
      } else {
        put(words, at, pattern >>> (at << 3));
        at++;
      }
    }
  }

  /** Gives the result of copying a byte at a time from the lowest, even if the ranges overlap. */
  static void copyUpwards(long[] words, long from, long to, int length) {
    boolean rereadsOwnWrites = from < to && to < from + length;
    long end = to + length;
    while (to < end) {
      int whole = (to & 7) != 0 || rereadsOwnWrites ? 0 : word(end - to);
      if (whole == 0) {
        put(words, to++, words[word(from)] >>> (from << 3));
        from++;
        continue;
      }
      if ((from & 7) == 0) {
        System.arraycopy(words, word(from), words, word(to), whole);
      } else {
        for (int i = 0; i < whole; i++) {
          int source = word(from) + i;
          words[word(to) + i] = words[source] >>> (from << 3) | words[source + 1] << -(from << 3);
        }
      }
      from += whole * 8L;
      to += whole * 8L;
    }
  }

  private static void put(long[] words, long at, long value) {
    words[word(at)] ^= ((words[word(at)] >>> (at << 3) ^ value) & 0xff) << (at << 3);
  }

  private static int word(long position) {
    return (int) (position >> 3);
  }
}
