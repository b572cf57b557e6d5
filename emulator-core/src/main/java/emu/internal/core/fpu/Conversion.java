package emu.internal.core.fpu;

/** Conversions between the two formats, and to and from integers. */
final class Conversion {
  private Conversion() {}

  /**
   * Rounds to an integer from {@code min} to the unsigned {@code max}. A value that rounds to
   * something outside that range gives the nearer limit and is invalid; a NaN gives {@code max}.
   */
  static long toInteger(FloatUnit unit, Format f, long register, long min, long max, int rm) {
    long a = f.operand(register);
    if (f.isZero(a)) {
      return 0;
    }
    boolean negative = f.isNegative(a) && !f.isNan(a);
    int scale = f.scale(a);
    if (Format.LEADING_BIT + scale < 64) { // False for infinities and NaNs too.
      long significand = f.significand(a);
      long magnitude;
      if (scale >= 0) {
        magnitude = significand << scale;
      } else {
        int count = Math.min(-scale, Format.LEADING_BIT);
        long digits = Rounding.shiftSticky(significand, -scale - count);
        magnitude = Rounding.shiftRounding(digits, count, negative, rm);
      }
      if (Long.compareUnsigned(magnitude, negative ? -min : max) <= 0) {
        if (Rounding.losesBits(significand, -scale)) {
          unit.flags |= Flag.INEXACT;
        }
        return negative ? -magnitude : magnitude;
      }
    }
    unit.flags |= Flag.INVALID;
    return negative ? min : max;
  }

  static long fromSigned(FloatUnit unit, Format f, long x, int rm) {
    return x < 0 ? Rounding.toFormat(unit, f, true, -x, 0, rm) : fromUnsigned(unit, f, x, rm);
  }

  static long fromUnsigned(FloatUnit unit, Format f, long x, int rm) {
    return x == 0 ? f.zero(false) : Rounding.toFormat(unit, f, false, x, 0, rm);
  }

  static long betweenFormats(FloatUnit unit, Format from, Format to, long register, int rm) {
    long a = from.operand(register);
    if (from.isNan(a)) {
      return Arithmetic.nan(unit, to, from.isSignaling(a));
    }
    boolean negative = from.isNegative(a);
    if (from.isInfinite(a)) {
      return to.infinity(negative);
    }
    if (from.isZero(a)) {
      return to.zero(negative);
    }
    return Rounding.toFormat(unit, to, negative, from.significand(a), from.scale(a), rm);
  }
}
