package emu.internal.core.fpu;

/**
 * An IEEE 754 binary format as it sits in a 64-bit register. Values stay NaN-boxed throughout:
 * {@code box} holds the bits above the format, which are all ones in a valid value.
 */
record Format(int fractionBits, int maxField, long signBit, long box) {
  static final Format SINGLE = new Format(23, 0xff, 1L << 31, -1L << 32);
  static final Format DOUBLE = new Format(52, 0x7ff, 1L << 63, 0);

  /** Where {@link #significand} puts the leading one: there is room for a carry and a sign. */
  static final int LEADING_BIT = 61;

  /** The operand that a register holds: the canonical NaN unless it is properly boxed. */
  long operand(long register) {
    return (register & box) == box ? register : canonicalNan();
  }

  int bias() {
    return maxField >> 1;
  }

  long magnitude(long value) {
    return value & (signBit - 1);
  }

  boolean isNegative(long value) {
    return (value & signBit) != 0;
  }

  boolean isZero(long value) {
    return magnitude(value) == 0;
  }

  boolean isSubnormalOrZero(long value) {
    return exponentField(value) == 0;
  }

  boolean isInfinite(long value) {
    return magnitude(value) == infiniteMagnitude();
  }

  boolean isNan(long value) {
    return magnitude(value) > infiniteMagnitude();
  }

  boolean isSignaling(long value) {
    return isNan(value) && (value & quietBit()) == 0;
  }

  /** With {@link #scale}, a finite non-zero value's magnitude is significand × 2^scale. */
  long significand(long value) {
    long digits = digits(value);
    return digits << normalizingShift(digits);
  }

  int scale(long value) {
    int exponent = Math.max(exponentField(value), 1) - bias();
    return exponent - fractionBits - normalizingShift(digits(value));
  }

  long signed(boolean negative, long magnitude) {
    return box | (negative ? signBit : 0) | magnitude;
  }

  long zero(boolean negative) {
    return signed(negative, 0);
  }

  long infinity(boolean negative) {
    return signed(negative, infiniteMagnitude());
  }

  long canonicalNan() {
    return box | infiniteMagnitude() | quietBit();
  }

  long infiniteMagnitude() {
    return (long) maxField << fractionBits;
  }

  private long quietBit() {
    return 1L << (fractionBits - 1);
  }

  private int exponentField(long value) {
    return (int) (magnitude(value) >>> fractionBits);
  }

  /** The fraction, under the hidden one that a normal number has. */
  private long digits(long value) {
    long hidden = 1L << fractionBits;
    return (value & (hidden - 1)) | (isSubnormalOrZero(value) ? 0 : hidden);
  }

  private static int normalizingShift(long digits) {
    return Long.numberOfLeadingZeros(digits) - (63 - LEADING_BIT);
  }
}
