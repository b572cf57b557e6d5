package emu.internal.core.fpu;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** A rational number with a positive denominator. */
record Exact(BigInteger numerator, BigInteger denominator) {
  private static final RoundingMode[] MODES = {
    RoundingMode.HALF_EVEN,
    RoundingMode.DOWN,
    RoundingMode.FLOOR,
    RoundingMode.CEILING,
    RoundingMode.HALF_UP
  };

  static Exact of(BigInteger integer) {
    return new Exact(integer, BigInteger.ONE);
  }

  static Exact of(double finite) {
    int scale = finite == 0 ? 0 : Math.getExponent(finite) - 52;
    return of(BigInteger.valueOf((long) Math.scalb(finite, -scale))).scaled(scale);
  }

  /** This × 2^power. */
  Exact scaled(int power) {
    return power >= 0
        ? new Exact(numerator.shiftLeft(power), denominator)
        : new Exact(numerator, denominator.shiftLeft(-power));
  }

  Exact plus(Exact other) {
    return new Exact(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  Exact times(Exact other) {
    return new Exact(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  Exact inverse() {
    return new Exact(numerator.signum() < 0 ? denominator.negate() : denominator, numerator.abs());
  }

  /** The root, or if that is irrational, a number so near it as to round in the same way. */
  Exact root() {
    int shift = 80 - floorLog2() / 2;
    BigInteger square = scaled(2 * shift).toInteger(Rounding.TOWARD_ZERO);
    BigInteger root = square.sqrt();
    BigInteger half = root.pow(2).equals(square) ? BigInteger.ZERO : BigInteger.ONE;
    return of(root.shiftLeft(1).add(half)).scaled(-shift - 1);
  }

  int signum() {
    return numerator.signum();
  }

  int floorLog2() {
    int guess = numerator.abs().bitLength() - denominator.bitLength();
    Exact near = scaled(-guess);
    return near.numerator.abs().compareTo(near.denominator) >= 0 ? guess : guess - 1;
  }

  boolean isInteger() {
    return numerator.mod(denominator).signum() == 0;
  }

  BigInteger toInteger(int rm) {
    return new BigDecimal(numerator)
        .divide(new BigDecimal(denominator), 0, MODES[rm])
        .toBigIntegerExact();
  }
}
