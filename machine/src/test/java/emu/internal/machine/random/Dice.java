package emu.internal.machine.random;

import emu.internal.core.isa.Format;
import emu.internal.core.isa.Op;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Seeded choices, weighted towards the values at which arithmetic goes wrong. */
final class Dice {
  private static final long BOX = 0xffffffff00000000L;
  private static final double[] EDGES = {
    0,
    0.5,
    1,
    2.5,
    0x1p31,
    0x1p32,
    0x1p63,
    0x1p64,
    Float.MIN_VALUE,
    Float.MIN_NORMAL,
    Float.MAX_VALUE,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };

  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Seeds from {@code -Demu.firstSeed}, as many as {@code -Demu.seeds} says. */
  static LongStream seeds(int usualCount) {
    long first = Long.getLong("emu.firstSeed", 0);
    return LongStream.range(first, first + Integer.getInteger("emu.seeds", usualCount));
  }

  static List<Op> opsOf(Format... formats) {
    return Arrays.stream(Op.values()).filter(op -> List.of(formats).contains(op.format)).toList();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  boolean oneIn(int n) {
    return below(n) == 0;
  }

  int bits() {
    return random.nextInt();
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** An integer, a double or a boxed single. */
  long value() {
    double real = (oneIn(2) ? 1 : -1) * (oneIn(2) ? EDGES[below(EDGES.length)] : below(9999) / 7.0);
    long nudge = oneIn(3) ? between(-1, 1) : 0;
    return switch (below(8)) {
      case 0 -> between(-2, 2);
      case 1 -> (oneIn(2) ? 1L : -1L) * (1L << pick(List.of(7, 15, 31, 32, 63, below(64)))) + nudge;
      case 2 -> random.nextInt();
      case 3, 4 -> Double.doubleToRawLongBits(real) + nudge;
      case 5, 6 -> BOX | (Float.floatToRawIntBits((float) real) + nudge);
      default -> random.nextLong();
    };
  }
}
