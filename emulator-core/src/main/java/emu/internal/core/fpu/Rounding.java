package emu.internal.core.fpu;

/**
 * The five rounding modes, and the step that ends every operation: fitting a result to its format.
 *
 * <p>An operation need not keep all of an exact result. It keeps a few more bits than the format
 * has, and sets the lowest, the <i>sticky</i> bit, if it dropped anything but zeros.
 */
final class Rounding {
  static final int NEAREST_EVEN = 0;
  static final int TOWARD_ZERO = 1;
  static final int DOWN = 2;
  static final int UP = 3;
  static final int NEAREST_AWAY = 4;

  /** Where a result's leading one is put: adding a rounding increment then cannot wrap. */
  private static final int TOP = 62;

  private Rounding() {}

  /** Rounds ±significand × 2^scale, raising flags. The significand is unsigned and not zero. */
  static long toFormat(
      FloatUnit unit, Format format, boolean negative, long significand, int scale, int rm) {
    int leadingBit = 63 - Long.numberOfLeadingZeros(significand);
    long digits =
        leadingBit > TOP ? shiftSticky(significand, 1) : significand << (TOP - leadingBit);
    int field = scale + leadingBit + format.bias();
    int dropped = TOP - format.fractionBits();

    boolean tiny = false;
    if (field < 1) {
      // Tininess is judged after rounding as if the exponent had no lower limit.
      long unbounded = shiftRounding(digits, dropped, negative, rm);
      tiny = field < 0 || unbounded < (2L << format.fractionBits());
      digits = shiftSticky(digits, 1 - field);
      field = 1;
    }
    if (field >= format.maxField()) {
      return overflow(unit, format, negative, rm);
    }
    // The hidden one, and any carry from rounding, add themselves to the exponent field.
    long magnitude =
        ((field - 1L) << format.fractionBits()) + shiftRounding(digits, dropped, negative, rm);
    if (magnitude >= format.infiniteMagnitude()) {
      return overflow(unit, format, negative, rm);
    }
    if (losesBits(digits, dropped)) {
      unit.flags |= tiny ? Flag.UNDERFLOW | Flag.INEXACT : Flag.INEXACT;
    }
    return format.signed(negative, magnitude);
  }

  /** Drops the low 1 to 62 bits of a magnitude below 2^63, rounding what is left. */
  static long shiftRounding(long magnitude, int count, boolean negative, int rm) {
    long half = 1L << (count - 1);
    long increment =
        switch (rm) {
          case NEAREST_EVEN -> half - 1 + ((magnitude >>> count) & 1);
          case NEAREST_AWAY -> half;
          default -> truncates(negative, rm) ? 0 : 2 * half - 1;
        };
    return (magnitude + increment) >>> count;
  }

  /** Shifts right by any count, keeping a sticky bit. */
  static long shiftSticky(long value, int count) {
    return (count < 64 ? value >>> count : 0) | (losesBits(value, count) ? 1 : 0);
  }

  /** Whether shifting right by {@code count} would drop a one. */
  static boolean losesBits(long value, int count) {
    return value != 0 && Long.numberOfTrailingZeros(value) < count;
  }

  private static boolean truncates(boolean negative, int rm) {
    return rm == TOWARD_ZERO || rm == (negative ? UP : DOWN);
  }

  private static long overflow(FloatUnit unit, Format format, boolean negative, int rm) {
    unit.flags |= Flag.OVERFLOW | Flag.INEXACT;
    long infinity = format.infinity(negative);
    return truncates(negative, rm) ? infinity - 1 : infinity;
  }
}
