package emu.internal.core.fpu;

import static emu.internal.core.fpu.Format.DOUBLE;
import static emu.internal.core.fpu.Format.SINGLE;

/**
 * One hart's floating-point operations, a method for each instruction, ending in S or D for the
 * format. They take 64-bit register contents and return the destination register's. The rounding
 * mode {@code rm} is 0 to 4, never "dynamic".
 *
 * <p>The host rounds to nearest even and reports no flags. So its result can be used when that is
 * the mode, the inexact flag is already set, and the result shows that no other flag is due. That
 * is nearly always, and each method is kept small enough for compiled guest code to inline.
 */
public final class FloatUnit {
  private static final long BOX = -1L << 32;
  private static final long SIGN_S = 1L << 31;
  private static final long SIGN_D = 1L << 63;

  /** The accrued exceptions, laid out as in {@code fflags}. */
  public int flags;

  public long addS(long a, long b, int rm) {
    float sum = asFloat(a) + asFloat(b);
    // A sum that is tiny is also exact, so it never underflows.
    return hostRounds(rm) && Float.isFinite(sum)
        ? register(sum)
        : Arithmetic.add(this, SINGLE, a, b, rm);
  }

  public long addD(long a, long b, int rm) {
    double sum = asDouble(a) + asDouble(b);
    // A sum that is tiny is also exact, so it never underflows.
    return hostRounds(rm) && Double.isFinite(sum)
        ? register(sum)
        : Arithmetic.add(this, DOUBLE, a, b, rm);
  }

  public long subS(long a, long b, int rm) {
    return addS(a, b ^ SIGN_S, rm);
  }

  public long subD(long a, long b, int rm) {
    return addD(a, b ^ SIGN_D, rm);
  }

  public long mulS(long a, long b, int rm) {
    float x = asFloat(a);
    float y = asFloat(b);
    float product = x * y;
    return (hostRounds(rm) && isSafelyNormal(product)) || (product == 0 && (x == 0 || y == 0))
        ? register(product)
        : Arithmetic.multiply(this, SINGLE, a, b, rm);
  }

  public long mulD(long a, long b, int rm) {
    double x = asDouble(a);
    double y = asDouble(b);
    double product = x * y;
    return (hostRounds(rm) && isSafelyNormal(product)) || (product == 0 && (x == 0 || y == 0))
        ? register(product)
        : Arithmetic.multiply(this, DOUBLE, a, b, rm);
  }

  public long divS(long a, long b, int rm) {
    float x = asFloat(a);
    float quotient = x / asFloat(b);
    return (hostRounds(rm) && isSafelyNormal(quotient)) || (quotient == 0 && x == 0)
        ? register(quotient)
        : Arithmetic.divide(this, SINGLE, a, b, rm);
  }

  public long divD(long a, long b, int rm) {
    double x = asDouble(a);
    double quotient = x / asDouble(b);
    return (hostRounds(rm) && isSafelyNormal(quotient)) || (quotient == 0 && x == 0)
        ? register(quotient)
        : Arithmetic.divide(this, DOUBLE, a, b, rm);
  }

  public long sqrtS(long a, int rm) {
    float x = asFloat(a);
    return hostRounds(rm) && x >= 0
        ? register((float) Math.sqrt(x))
        : Arithmetic.squareRoot(this, SINGLE, a, rm);
  }

  public long sqrtD(long a, int rm) {
    double x = asDouble(a);
    return hostRounds(rm) && x >= 0
        ? register(Math.sqrt(x))
        : Arithmetic.squareRoot(this, DOUBLE, a, rm);
  }

  public long maddS(long a, long b, long c, int rm) {
    float x = asFloat(a);
    float y = asFloat(b);
    float result = Math.fma(x, y, asFloat(c));
    return hostRounds(rm) && (isSafelyNormal(result) || (result == 0 && (x == 0 || y == 0)))
        ? register(result)
        : Arithmetic.multiplyAdd(this, SINGLE, a, b, c, rm);
  }

  public long maddD(long a, long b, long c, int rm) {
    double x = asDouble(a);
    double y = asDouble(b);
    double result = Math.fma(x, y, asDouble(c));
    return hostRounds(rm) && (isSafelyNormal(result) || (result == 0 && (x == 0 || y == 0)))
        ? register(result)
        : Arithmetic.multiplyAdd(this, DOUBLE, a, b, c, rm);
  }

  public long msubS(long a, long b, long c, int rm) {
    return maddS(a, b, c ^ SIGN_S, rm);
  }

  public long msubD(long a, long b, long c, int rm) {
    return maddD(a, b, c ^ SIGN_D, rm);
  }

  public long nmsubS(long a, long b, long c, int rm) {
    return maddS(a ^ SIGN_S, b, c, rm);
  }

  public long nmsubD(long a, long b, long c, int rm) {
    return maddD(a ^ SIGN_D, b, c, rm);
  }

  public long nmaddS(long a, long b, long c, int rm) {
    return maddS(a ^ SIGN_S, b, c ^ SIGN_S, rm);
  }

  public long nmaddD(long a, long b, long c, int rm) {
    return maddD(a ^ SIGN_D, b, c ^ SIGN_D, rm);
  }

  public long sgnjS(long a, long b) {
    return (SINGLE.operand(a) & ~SIGN_S) | (SINGLE.operand(b) & SIGN_S);
  }

  public long sgnjD(long a, long b) {
    return (a & ~SIGN_D) | (b & SIGN_D);
  }

  public long sgnjnS(long a, long b) {
    return sgnjS(a, b) ^ SIGN_S;
  }

  public long sgnjnD(long a, long b) {
    return sgnjD(a, b) ^ SIGN_D;
  }

  public long sgnjxS(long a, long b) {
    return SINGLE.operand(a) ^ (SINGLE.operand(b) & SIGN_S);
  }

  public long sgnjxD(long a, long b) {
    return a ^ (b & SIGN_D);
  }

  public long minS(long a, long b) {
    float x = asFloat(a);
    float y = asFloat(b);
    return x < y ? a : y < x ? b : Comparison.select(this, SINGLE, a, b, true);
  }

  public long minD(long a, long b) {
    double x = asDouble(a);
    double y = asDouble(b);
    return x < y ? a : y < x ? b : Comparison.select(this, DOUBLE, a, b, true);
  }

  public long maxS(long a, long b) {
    float x = asFloat(a);
    float y = asFloat(b);
    return x > y ? a : y > x ? b : Comparison.select(this, SINGLE, a, b, false);
  }

  public long maxD(long a, long b) {
    double x = asDouble(a);
    double y = asDouble(b);
    return x > y ? a : y > x ? b : Comparison.select(this, DOUBLE, a, b, false);
  }

  public long eqS(long a, long b) {
    float x = asFloat(a);
    float y = asFloat(b);
    if (Float.isNaN(x) || Float.isNaN(y)) {
      Comparison.checkQuiet(this, SINGLE, a, b);
    }
    return x == y ? 1 : 0;
  }

  public long eqD(long a, long b) {
    double x = asDouble(a);
    double y = asDouble(b);
    if (Double.isNaN(x) || Double.isNaN(y)) {
      Comparison.checkQuiet(this, DOUBLE, a, b);
    }
    return x == y ? 1 : 0;
  }

  public long ltS(long a, long b) {
    float x = asFloat(a);
    float y = asFloat(b);
    return x < y ? 1 : x >= y ? 0 : unordered();
  }

  public long ltD(long a, long b) {
    double x = asDouble(a);
    double y = asDouble(b);
    return x < y ? 1 : x >= y ? 0 : unordered();
  }

  public long leS(long a, long b) {
    float x = asFloat(a);
    float y = asFloat(b);
    return x <= y ? 1 : x > y ? 0 : unordered();
  }

  public long leD(long a, long b) {
    double x = asDouble(a);
    double y = asDouble(b);
    return x <= y ? 1 : x > y ? 0 : unordered();
  }

  public long classifyS(long a) {
    return Comparison.classify(SINGLE, a);
  }

  public long classifyD(long a) {
    return Comparison.classify(DOUBLE, a);
  }

  public long toIntS(long a, int rm) {
    return toInteger(asFloat(a), SINGLE, a, Integer.MIN_VALUE, Integer.MAX_VALUE, rm);
  }

  public long toIntD(long a, int rm) {
    return toInteger(asDouble(a), DOUBLE, a, Integer.MIN_VALUE, Integer.MAX_VALUE, rm);
  }

  public long toUnsignedIntS(long a, int rm) {
    return (int) toInteger(asFloat(a), SINGLE, a, 0, 0xffffffffL, rm);
  }

  public long toUnsignedIntD(long a, int rm) {
    return (int) toInteger(asDouble(a), DOUBLE, a, 0, 0xffffffffL, rm);
  }

  public long toLongS(long a, int rm) {
    return toInteger(asFloat(a), SINGLE, a, Long.MIN_VALUE, Long.MAX_VALUE, rm);
  }

  public long toLongD(long a, int rm) {
    return toInteger(asDouble(a), DOUBLE, a, Long.MIN_VALUE, Long.MAX_VALUE, rm);
  }

  public long toUnsignedLongS(long a, int rm) {
    return toInteger(asFloat(a), SINGLE, a, 0, -1, rm);
  }

  public long toUnsignedLongD(long a, int rm) {
    return toInteger(asDouble(a), DOUBLE, a, 0, -1, rm);
  }

  public long fromIntS(long x, int rm) {
    return fromLongS((x << 32) >> 32, rm);
  }

  public long fromIntD(long x, int rm) {
    return fromLongD((x << 32) >> 32, rm);
  }

  public long fromUnsignedIntS(long x, int rm) {
    return fromLongS(x & 0xffffffffL, rm);
  }

  public long fromUnsignedIntD(long x, int rm) {
    return fromLongD(x & 0xffffffffL, rm);
  }

  public long fromLongS(long x, int rm) {
    float result = (float) x;
    return Math.abs(result) < 0x1p24 || hostRounds(rm)
        ? register(result)
        : Conversion.fromSigned(this, SINGLE, x, rm);
  }

  public long fromLongD(long x, int rm) {
    double result = (double) x;
    return Math.abs(result) < 0x1p53 || hostRounds(rm)
        ? register(result)
        : Conversion.fromSigned(this, DOUBLE, x, rm);
  }

  public long fromUnsignedLongS(long x, int rm) {
    return x >= 0 ? fromLongS(x, rm) : Conversion.fromUnsigned(this, SINGLE, x, rm);
  }

  public long fromUnsignedLongD(long x, int rm) {
    return x >= 0 ? fromLongD(x, rm) : Conversion.fromUnsigned(this, DOUBLE, x, rm);
  }

  public long narrowD(long a, int rm) {
    double x = asDouble(a);
    float result = (float) x;
    return (hostRounds(rm) && isSafelyNormal(result)) || result == x
        ? register(result)
        : Conversion.betweenFormats(this, DOUBLE, SINGLE, a, rm);
  }

  public long widenS(long a, int rm) {
    double x = asFloat(a);
    return Double.isNaN(x) ? Conversion.betweenFormats(this, SINGLE, DOUBLE, a, rm) : register(x);
  }

  /** Converts {@code x}, the value in register {@code a}; {@code max} is unsigned. */
  private long toInteger(double x, Format format, long a, long min, long max, int rm) {
    if (rm <= Rounding.TOWARD_ZERO && x >= (double) min && x < (double) (max & Long.MAX_VALUE)) {
      long result = (long) (rm == Rounding.NEAREST_EVEN ? Math.rint(x) : x);
      flags |= (double) result == x ? 0 : Flag.INEXACT;
      return result;
    }
    return Conversion.toInteger(this, format, a, min, max, rm);
  }

  /** FLT and FLE are false and invalid for any NaN, even a quiet one. */
  private long unordered() {
    flags |= Flag.INVALID;
    return 0;
  }

  private boolean hostRounds(int rm) {
    return rm == Rounding.NEAREST_EVEN && (flags & Flag.INEXACT) != 0;
  }

  /** The least normal number is left out, as a result may underflow and still round up to it. */
  private static boolean isSafelyNormal(float x) {
    float magnitude = Math.abs(x);
    return magnitude > Float.MIN_NORMAL && magnitude <= Float.MAX_VALUE;
  }

  private static boolean isSafelyNormal(double x) {
    double magnitude = Math.abs(x);
    return magnitude > Double.MIN_NORMAL && magnitude <= Double.MAX_VALUE;
  }

  private static float asFloat(long register) {
    return (register >> 32) == -1 ? Float.intBitsToFloat((int) register) : Float.NaN;
  }

  private static double asDouble(long register) {
    return Double.longBitsToDouble(register);
  }

  private static long register(float x) {
    return BOX | Float.floatToRawIntBits(x);
  }

  private static long register(double x) {
    return Double.doubleToRawLongBits(x);
  }
}
