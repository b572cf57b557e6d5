package emu.internal.core.fpu;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Seeded register contents, crowded where rounding goes wrong. */
final class Operands {
  private final Oracle format;
  private final Random random = new Random(754);
  private final long[] edges;

  Operands(Oracle format) {
    this.format = format;
    long infinity = format.register(Double.POSITIVE_INFINITY);
    double normal = Math.scalb(1.0, format.minExponent);
    LongStream neighbourhoods =
        DoubleStream.of(normal, 0.5, 1, 0x1p31, 0x1p32, 0x1p63, 0x1p64, format.max)
            .mapToLong(format::register)
            .flatMap(x -> LongStream.of(x - 1, x, x + 1));
    LongStream others =
        LongStream.of(
            format.register(0),
            format.register(0) + 1,
            format.register(1.5),
            format.register(2.5),
            format.register(0x1p31 - 0.5),
            format.register(0x1p32 - 0.5),
            infinity + 1,
            format.register(Double.NaN) + 1,
            0x7fffffff3f800000L);
    edges =
        LongStream.concat(neighbourhoods, others)
            .flatMap(x -> LongStream.of(x, x ^ format.sign()))
            .toArray();
  }

  long[] edges() {
    return edges.clone();
  }

  /** Three operands, often related so that a result cancels or lands on a limit of the format. */
  long[] next() {
    long a = any();
    double x = format.value(a);
    double limit = random.nextBoolean() ? format.max : Math.scalb(1.0, format.minExponent);
    long b =
        switch (random.nextInt(8)) {
          case 0 -> near(x);
          case 1 -> near(limit / x);
          case 2 -> near(x / limit);
          case 3, 4 -> withExponent(Math.getExponent(x) - random.nextInt(format.precision + 12));
          default -> any();
        };
    double product = x * format.value(b);
    long c =
        switch (random.nextInt(4)) {
          case 0 -> near(product);
          case 1, 2 -> withExponent(Math.getExponent(product) + random.nextInt(280) - 140);
          default -> any();
        };
    return new long[] {a, b, c};
  }

  long integer() {
    long x = pattern() >>> random.nextInt(64);
    return random.nextBoolean() ? x : -x;
  }

  private long any() {
    return switch (random.nextInt(8)) {
      case 0 -> edges[random.nextInt(edges.length)];
      case 1 -> withExponent(format.minExponent + 2 - random.nextInt(format.precision + 2));
      case 2 -> withExponent(random.nextInt(2 * -format.minExponent) + format.minExponent);
      case 3 -> withExponent(Float.MIN_EXPONENT + 2 - random.nextInt(30));
      case 4 -> near(Math.pow(random.nextInt(4096), 2));
      default -> withExponent(random.nextInt(70) - 4);
    };
  }

  private long near(double x) {
    return format.register(random.nextBoolean() ? x : -x) + random.nextInt(3) - 1;
  }

  private long withExponent(int exponent) {
    double fraction =
        Math.scalb((double) (pattern() >>> (65 - format.precision)), 1 - format.precision);
    return format.register(
        Math.scalb(random.nextBoolean() ? 1 + fraction : -1 - fraction, exponent));
  }

  /** Long runs of ones and zeros make ties and carries. */
  private long pattern() {
    long run = (-1L << random.nextInt(64)) ^ (-1L >>> random.nextInt(64));
    return switch (random.nextInt(4)) {
      case 0 -> run;
      case 1 -> ~run;
      case 2 -> random.nextLong() << random.nextInt(64);
      default -> random.nextLong();
    };
  }
}
