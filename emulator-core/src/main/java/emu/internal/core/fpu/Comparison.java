package emu.internal.core.fpu;

/** The operations that look at values without rounding them. */
final class Comparison {
  private static final int SIGNALING_NAN_CLASS = 8;
  private static final int QUIET_NAN_CLASS = 9;

  private Comparison() {}

  /** FMIN and FMAX prefer a number to a NaN, and take -0 to be less than +0. */
  static long select(FloatUnit unit, Format f, long first, long second, boolean minimum) {
    long a = f.operand(first);
    long b = f.operand(second);
    checkQuiet(unit, f, a, b);
    if (f.isNan(a)) {
      return f.isNan(b) ? f.canonicalNan() : b;
    }
    if (f.isNan(b)) {
      return a;
    }
    return (rank(f, a) < rank(f, b)) == minimum ? a : b;
  }

  /** Raises the invalid flag if either register holds a signaling NaN. */
  static void checkQuiet(FloatUnit unit, Format f, long a, long b) {
    if (f.isSignaling(f.operand(a)) || f.isSignaling(f.operand(b))) {
      unit.flags |= Flag.INVALID;
    }
  }

  /** FCLASS: bits 0 to 7 run along the number line from -∞ to +∞, and two more are for NaNs. */
  static long classify(Format f, long register) {
    long a = f.operand(register);
    if (f.isNan(a)) {
      return 1L << (f.isSignaling(a) ? SIGNALING_NAN_CLASS : QUIET_NAN_CLASS);
    }
    int fromZero;
    if (f.isSubnormalOrZero(a)) {
      fromZero = f.isZero(a) ? 0 : 1;
    } else {
      fromZero = f.isInfinite(a) ? 3 : 2;
    }
    return 1L << (f.isNegative(a) ? 3 - fromZero : 4 + fromZero);
  }

  /** An integer that sorts as the value does. */
  private static long rank(Format f, long value) {
    return f.isNegative(value) ? ~f.magnitude(value) : f.magnitude(value);
  }
}
