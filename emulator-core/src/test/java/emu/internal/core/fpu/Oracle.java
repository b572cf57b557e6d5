package emu.internal.core.fpu;

import java.math.BigInteger;

/**
 * IEEE 754 by its definition: compute exactly, then round. It shares no arithmetic with the
 * product. The host's doubles hold the operands, and settle cases with infinities and zeros.
 */
enum Oracle {
  S(24, Float.MIN_EXPONENT, Float.MAX_VALUE),
  D(53, Double.MIN_EXPONENT, Double.MAX_VALUE);

  static final int NX = 1;
  static final int UF = 2;
  static final int OF = 4;
  static final int DZ = 8;
  static final int NV = 16;
  static final long BOX = 0xffffffff00000000L;

  /** What an instruction writes, and the flags that it raises. */
  record Outcome(long register, int flags) {
    @Override
    public String toString() {
      return String.format("%016x flags %02x", register, flags);
    }
  }

  final int precision;
  final int minExponent;
  final double max;

  Oracle(int precision, int minExponent, double max) {
    this.precision = precision;
    this.minExponent = minExponent;
    this.max = max;
  }

  double value(long register) {
    if (this == D) {
      return Double.longBitsToDouble(register);
    }
    return (register & BOX) == BOX ? Float.intBitsToFloat((int) register) : Double.NaN;
  }

  /** Java's canonical NaNs are also RISC-V's. */
  long register(double value) {
    return this == D ? Double.doubleToLongBits(value) : BOX | Float.floatToIntBits((float) value);
  }

  long sign() {
    return this == D ? Long.MIN_VALUE : 1L << 31;
  }

  long unboxed(long register) {
    return this == D || (register & BOX) == BOX ? register : register(Double.NaN);
  }

  /** The invalid flag, if any operand is a signaling NaN. */
  int signaling(long... registers) {
    for (long register : registers) {
      if (Double.isNaN(value(register)) && (unboxed(register) >> (precision - 2) & 1) == 0) {
        return NV;
      }
    }
    return 0;
  }

  Outcome add(long a, long b, int rm) {
    return fused(a, register(1), b, rm);
  }

  Outcome multiply(long a, long b, int rm) {
    double x = value(a);
    double y = value(b);
    return isOrdinary(x) && isOrdinary(y)
        ? round(Exact.of(x).times(Exact.of(y)), rm)
        : special(x * y, a, b);
  }

  Outcome divide(long a, long b, int rm) {
    double x = value(a);
    double y = value(b);
    if (isOrdinary(x) && y == 0) {
      return new Outcome(register(x / y), DZ);
    }
    return isOrdinary(x) && isOrdinary(y)
        ? round(Exact.of(x).times(Exact.of(y).inverse()), rm)
        : special(x / y, a, b);
  }

  Outcome root(long a, int rm) {
    double x = value(a);
    return isOrdinary(x) && x > 0 ? round(Exact.of(x).root(), rm) : special(Math.sqrt(x), a);
  }

  Outcome fused(long a, long b, long c, int rm) {
    double x = value(a);
    double y = value(b);
    double z = value(c);
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      Outcome sum = special(x * y + z, a, b, c);
      return new Outcome(sum.register, sum.flags | special(x * y, a, b).flags);
    }
    if (!Double.isFinite(z)) {
      return special(z, c);
    }
    Exact sum = Exact.of(x).times(Exact.of(y)).plus(Exact.of(z));
    if (sum.signum() != 0) {
      return round(sum, rm);
    }
    boolean sameSign = Math.copySign(1, x * y) == Math.copySign(1, z);
    return new Outcome(register(sameSign ? z : rm == Rounding.DOWN ? -0.0 : 0.0), 0);
  }

  Outcome convert(Oracle from, long a, int rm) {
    double x = from.value(a);
    return isOrdinary(x) ? round(Exact.of(x), rm) : new Outcome(register(x), from.signaling(a));
  }

  Outcome fromInteger(long x, int bits, boolean signed, int rm) {
    BigInteger modulus = BigInteger.ONE.shiftLeft(bits);
    BigInteger n = BigInteger.valueOf(x).mod(modulus);
    n = signed && n.testBit(bits - 1) ? n.subtract(modulus) : n;
    return n.signum() == 0 ? new Outcome(register(0), 0) : round(Exact.of(n), rm);
  }

  Outcome toInteger(long a, int bits, boolean signed, int rm) {
    double x = value(a);
    BigInteger limit = BigInteger.ONE.shiftLeft(signed ? bits - 1 : bits);
    Exact exact = Exact.of(Double.isFinite(x) ? x : x < 0 ? -max : max);
    BigInteger rounded = exact.toInteger(rm);
    BigInteger n =
        rounded.min(limit.subtract(BigInteger.ONE)).max(signed ? limit.negate() : BigInteger.ZERO);
    int flags = !n.equals(rounded) ? NV : exact.isInteger() ? 0 : NX;
    return new Outcome(bits == 32 ? n.intValue() : n.longValue(), flags);
  }

  Outcome select(long a, long b, boolean minimum) {
    double x = Double.isNaN(value(a)) ? value(b) : value(a);
    double y = Double.isNaN(value(b)) ? x : value(b);
    return new Outcome(register(minimum ? Math.min(x, y) : Math.max(x, y)), signaling(a, b));
  }

  Outcome classify(long a) {
    double x = value(a);
    double normal = Math.scalb(1.0, minExponent);
    boolean[] classes = {
      x < -max,
      x >= -max && x <= -normal,
      x > -normal && x < 0,
      x == 0 && 1 / x < 0,
      x == 0 && 1 / x > 0,
      x > 0 && x < normal,
      x >= normal && x <= max,
      x > max,
      signaling(a) != 0,
      Double.isNaN(x) && signaling(a) == 0
    };
    long mask = 0;
    for (int i = 0; i < classes.length; i++) {
      mask |= classes[i] ? 1L << i : 0;
    }
    return new Outcome(mask, 0);
  }

  private static boolean isOrdinary(double x) {
    return Double.isFinite(x) && x != 0;
  }

  /** An exact result. A NaN made from numbers is invalid. */
  private Outcome special(double result, long... operands) {
    boolean created = Double.isNaN(result);
    for (long operand : operands) {
      created &= !Double.isNaN(value(operand));
    }
    return new Outcome(register(result), created ? NV : signaling(operands));
  }

  private Outcome round(Exact exact, int rm) {
    int sign = exact.signum();
    int ulp = exact.floorLog2() - (precision - 1);
    int unboundedExponent = Exact.of(exact.scaled(-ulp).toInteger(rm)).floorLog2() + ulp;
    if (unboundedExponent > Math.getExponent(max)) {
      // A mode goes to infinity if it would round three quarters away from zero.
      boolean away = Exact.of(sign * 0.75).toInteger(rm).signum() != 0;
      return new Outcome(register(sign * (away ? Double.POSITIVE_INFINITY : max)), OF | NX);
    }
    ulp = Math.max(ulp, minExponent - (precision - 1));
    Exact units = exact.scaled(-ulp);
    double result = Math.copySign(Math.scalb(units.toInteger(rm).doubleValue(), ulp), sign);
    int flags = units.isInteger() ? 0 : unboundedExponent < minExponent ? UF | NX : NX;
    return new Outcome(register(result), flags);
  }
}
