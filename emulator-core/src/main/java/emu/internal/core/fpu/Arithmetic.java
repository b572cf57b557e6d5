package emu.internal.core.fpu;

/**
 * The rounded operations, in integer arithmetic. Each takes register contents, deals with NaNs,
 * infinities and zeros, and then computes on significands.
 */
final class Arithmetic {
  /** Moves a significand down so that its leading one is bit 52, as in a double. */
  private static final int SPARE_BITS = Format.LEADING_BIT - 52;

  /** The most quotient bits that one 64-bit division of a 53-bit remainder can give. */
  private static final int DIVISION_STEP = 10;

  private Arithmetic() {}

  static long add(FloatUnit unit, Format f, long first, long second, int rm) {
    long a = f.operand(first);
    long b = f.operand(second);
    if (f.isNan(a) || f.isNan(b)) {
      return nan(unit, f, f.isSignaling(a) || f.isSignaling(b));
    }
    if ((a ^ b) == f.signBit()) {
      return f.isInfinite(a) ? nan(unit, f, true) : cancelled(f, rm);
    }
    boolean ordered = f.magnitude(a) >= f.magnitude(b);
    long large = ordered ? a : b;
    long small = ordered ? b : a;
    if (f.isInfinite(large) || f.isZero(small)) {
      return large;
    }
    int scale = f.scale(large);
    long aligned = Rounding.shiftSticky(f.significand(small), scale - f.scale(small));
    long sum = f.significand(large) + (f.isNegative(a ^ b) ? -aligned : aligned);
    return Rounding.toFormat(unit, f, f.isNegative(large), sum, scale, rm);
  }

  static long multiply(FloatUnit unit, Format f, long first, long second, int rm) {
    long a = f.operand(first);
    long b = f.operand(second);
    if (f.isNan(a) || f.isNan(b)) {
      return nan(unit, f, f.isSignaling(a) || f.isSignaling(b));
    }
    boolean negative = f.isNegative(a ^ b);
    boolean zero = f.isZero(a) || f.isZero(b);
    if (f.isInfinite(a) || f.isInfinite(b)) {
      return zero ? nan(unit, f, true) : f.infinity(negative);
    }
    if (zero) {
      return f.zero(negative);
    }
    long x = f.significand(a);
    long y = f.significand(b);
    long product = Math.multiplyHigh(x, y) | sticky(x * y);
    return Rounding.toFormat(unit, f, negative, product, f.scale(a) + f.scale(b) + 64, rm);
  }

  static long divide(FloatUnit unit, Format f, long first, long second, int rm) {
    long a = f.operand(first);
    long b = f.operand(second);
    if (f.isNan(a) || f.isNan(b)) {
      return nan(unit, f, f.isSignaling(a) || f.isSignaling(b));
    }
    boolean negative = f.isNegative(a ^ b);
    if (f.isInfinite(a)) {
      return f.isInfinite(b) ? nan(unit, f, true) : f.infinity(negative);
    }
    if (f.isZero(a)) {
      return f.isZero(b) ? nan(unit, f, true) : f.zero(negative);
    }
    if (f.isInfinite(b)) {
      return f.zero(negative);
    }
    if (f.isZero(b)) {
      unit.flags |= Flag.DIVIDE_BY_ZERO;
      return f.infinity(negative);
    }
    long remainder = f.significand(a) >>> SPARE_BITS;
    long divisor = f.significand(b) >>> SPARE_BITS;
    long quotient = 0;
    int bits = 0;
    for (; bits < f.fractionBits() + 4; bits += DIVISION_STEP) {
      remainder <<= DIVISION_STEP;
      long digit = remainder / divisor;
      quotient = (quotient << DIVISION_STEP) + digit;
      remainder -= digit * divisor;
    }
    int scale = f.scale(a) - f.scale(b) - bits;
    return Rounding.toFormat(unit, f, negative, quotient | sticky(remainder), scale, rm);
  }

  static long squareRoot(FloatUnit unit, Format f, long register, int rm) {
    long a = f.operand(register);
    if (f.isNan(a)) {
      return nan(unit, f, f.isSignaling(a));
    }
    if (f.isZero(a) || a == f.infinity(false)) {
      return a;
    }
    if (f.isNegative(a)) {
      return nan(unit, f, true);
    }
    int scale = f.scale(a) + SPARE_BITS;
    long radicand = f.significand(a) >>> (SPARE_BITS - (scale & 1)); // Makes the scale even.
    // The host's estimate of the 56-bit root of radicand × 2^58 is within a few units. So the
    // remainder is small, and comes out right although both of its terms wrap.
    long root = (long) (Math.sqrt((double) radicand) * 0x1p29);
    long remainder = (radicand << 58) - root * root;
    while (remainder < 0) {
      root--;
      remainder += 2 * root + 1;
    }
    while (remainder > 2 * root) {
      remainder -= 2 * root + 1;
      root++;
    }
    return Rounding.toFormat(unit, f, false, root | sticky(remainder), (scale >> 1) - 29, rm);
  }

  /** Computes first × second + third with a single rounding. */
  static long multiplyAdd(FloatUnit unit, Format f, long first, long second, long third, int rm) {
    long a = f.operand(first);
    long b = f.operand(second);
    long c = f.operand(third);
    boolean zero = f.isZero(a) || f.isZero(b);
    boolean infinite = f.isInfinite(a) || f.isInfinite(b);
    if (zero && infinite) {
      return nan(unit, f, true); // RISC-V makes this invalid even if the addend is a quiet NaN.
    }
    if (f.isNan(a) || f.isNan(b) || f.isNan(c)) {
      return nan(unit, f, f.isSignaling(a) || f.isSignaling(b) || f.isSignaling(c));
    }
    if (zero || infinite) {
      boolean negative = f.isNegative(a ^ b);
      return add(unit, f, zero ? f.zero(negative) : f.infinity(negative), c, rm);
    }
    if (f.isZero(c)) {
      return multiply(unit, f, a, b, rm);
    }
    return f.isInfinite(c) ? c : multiplyAddFinite(unit, f, a, b, c, rm);
  }

  /** Works in 128 bits, because the addend may cancel the whole upper half of the product. */
  private static long multiplyAddFinite(FloatUnit unit, Format f, long a, long b, long c, int rm) {
    long x = f.significand(a);
    long y = f.significand(b);
    int productScale = f.scale(a) + f.scale(b);
    int addendScale = f.scale(c) - 64;
    int scale = Math.max(productScale, addendScale);

    long productHigh = Math.multiplyHigh(x, y);
    long high = shiftedHigh(productHigh, scale - productScale);
    long low = shiftedLow(productHigh, x * y, scale - productScale);
    long addendHigh = shiftedHigh(f.significand(c), scale - addendScale);
    long addendLow = shiftedLow(f.significand(c), 0, scale - addendScale);

    boolean negative = f.isNegative(a ^ b);
    if (negative == f.isNegative(c)) {
      low += addendLow;
      high += addendHigh + carry(low, addendLow);
    } else {
      high -= addendHigh + carry(low, addendLow);
      low -= addendLow;
      if (high < 0) {
        negative = !negative;
        high = -high - sticky(low);
        low = -low;
      }
    }
    if ((high | low) == 0) {
      return cancelled(f, rm);
    }
    int excess = 64 - Long.numberOfLeadingZeros(high);
    return Rounding.toFormat(unit, f, negative, shiftedLow(high, low, excess), scale + excess, rm);
  }

  /** RISC-V propagates no payloads: every NaN result is the canonical one. */
  static long nan(FloatUnit unit, Format f, boolean invalid) {
    if (invalid) {
      unit.flags |= Flag.INVALID;
    }
    return f.canonicalNan();
  }

  /** The sum of two opposite values. */
  private static long cancelled(Format f, int rm) {
    return f.zero(rm == Rounding.DOWN);
  }

  /** The upper half of a 128-bit number after a right shift by any count. */
  private static long shiftedHigh(long high, int count) {
    return count < 64 ? high >>> count : 0;
  }

  /** The lower half of a 128-bit number after a right shift by any count, with a sticky bit. */
  private static long shiftedLow(long high, long low, int count) {
    if (count >= 64) {
      return Rounding.shiftSticky(high, count - 64) | sticky(low);
    }
    return count == 0 ? low : (high << (64 - count)) | Rounding.shiftSticky(low, count);
  }

  private static long carry(long left, long right) {
    return Long.compareUnsigned(left, right) < 0 ? 1 : 0;
  }

  private static long sticky(long dropped) {
    return dropped != 0 ? 1 : 0;
  }
}
