package emu.internal.core.isa;

/**
 * The integer operations that take more than one Java operator. Compiled code calls the same
 * methods as the interpreter, finding each by its instruction's name in camel case.
 */
public final class Alu {
  private static final long LOW_WORD = 0xffffffffL;

  private Alu() {}

  /** The operation that an immediate form applies to its immediate. */
  public static Op registerForm(Op op) {
    return switch (op) {
      case SLTI -> Op.SLT;
      case SLTIU -> Op.SLTU;
      case RORI -> Op.ROR;
      case RORIW -> Op.RORW;
      case BCLRI -> Op.BCLR;
      case BEXTI -> Op.BEXT;
      case BINVI -> Op.BINV;
      case BSETI -> Op.BSET;
      default -> op;
    };
  }

  /**
   * Applies an operation that the interpreter's inner loop leaves out. Unary ones ignore {@code b}.
   */
  public static long apply(Op op, long a, long b) {
    return switch (registerForm(op)) {
      case MULH -> mulh(a, b);
      case MULHSU -> mulhsu(a, b);
      case MULHU -> mulhu(a, b);
      case DIV -> div(a, b);
      case DIVU -> divu(a, b);
      case REM -> rem(a, b);
      case REMU -> remu(a, b);
      case DIVW -> divw(a, b);
      case DIVUW -> divuw(a, b);
      case REMW -> remw(a, b);
      case REMUW -> remuw(a, b);
      case SH1ADD -> sh1add(a, b);
      case SH2ADD -> sh2add(a, b);
      case SH3ADD -> sh3add(a, b);
      case ADD_UW -> addUw(a, b);
      case SH1ADD_UW -> sh1addUw(a, b);
      case SH2ADD_UW -> sh2addUw(a, b);
      case SH3ADD_UW -> sh3addUw(a, b);
      case SLLI_UW -> slliUw(a, b);
      case XNOR -> xnor(a, b);
      case ORN -> orn(a, b);
      case ANDN -> andn(a, b);
      case MIN -> min(a, b);
      case MAX -> max(a, b);
      case MINU -> minu(a, b);
      case MAXU -> maxu(a, b);
      case ROL -> rol(a, b);
      case ROR -> ror(a, b);
      case ROLW -> rolw(a, b);
      case RORW -> rorw(a, b);
      case BCLR -> bclr(a, b);
      case BEXT -> bext(a, b);
      case BINV -> binv(a, b);
      case BSET -> bset(a, b);
      case CLZ -> clz(a);
      case CTZ -> ctz(a);
      case CPOP -> cpop(a);
      case CLZW -> clzw(a);
      case CTZW -> ctzw(a);
      case CPOPW -> cpopw(a);
      case SEXT_B -> sextB(a);
      case SEXT_H -> sextH(a);
      case ZEXT_H -> zextH(a);
      case REV8 -> rev8(a);
      case ORC_B -> orcB(a);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** The value that an AMO stores. Word forms pass both values sign-extended, which keeps order. */
  public static long atomic(Op op, long old, long operand) {
    return switch (op) {
      case AMOSWAP_W, AMOSWAP_D -> operand;
      case AMOADD_W, AMOADD_D -> old + operand;
      case AMOXOR_W, AMOXOR_D -> old ^ operand;
      case AMOAND_W, AMOAND_D -> old & operand;
      case AMOOR_W, AMOOR_D -> old | operand;
      case AMOMIN_W, AMOMIN_D -> min(old, operand);
      case AMOMAX_W, AMOMAX_D -> max(old, operand);
      case AMOMINU_W, AMOMINU_D -> minu(old, operand);
      case AMOMAXU_W, AMOMAXU_D -> maxu(old, operand);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** Copies the top bit of a value of {@code size} bytes into all the bits above it. */
  public static long signExtend(long value, int size) {
    int spare = Long.SIZE - (size << 3);
    return value << spare >> spare;
  }

  public static long slt(long a, long b) {
    return a < b ? 1 : 0;
  }

  public static long sltu(long a, long b) {
    return a + Long.MIN_VALUE < b + Long.MIN_VALUE ? 1 : 0;
  }

  public static long mulh(long a, long b) {
    return Math.multiplyHigh(a, b);
  }

  public static long mulhsu(long a, long b) {
    return Math.multiplyHigh(a, b) + (b >> 63 & a);
  }

  public static long mulhu(long a, long b) {
    return mulhsu(a, b) + (a >> 63 & b);
  }

  public static long div(long a, long b) {
    return b == 0 ? -1 : a / b;
  }

  public static long divu(long a, long b) {
    return b == 0 ? -1 : (a | b) >= 0 ? a / b : Long.divideUnsigned(a, b);
  }

  public static long rem(long a, long b) {
    return b == 0 ? a : a % b;
  }

  public static long remu(long a, long b) {
    return b == 0 ? a : (a | b) >= 0 ? a % b : Long.remainderUnsigned(a, b);
  }

  public static long divw(long a, long b) {
    return (int) b == 0 ? -1 : (int) a / (int) b;
  }

  public static long divuw(long a, long b) {
    return (int) b == 0 ? -1 : (int) ((a & LOW_WORD) / (b & LOW_WORD));
  }

  public static long remw(long a, long b) {
    return (int) b == 0 ? (int) a : (int) a % (int) b;
  }

  public static long remuw(long a, long b) {
    return (int) b == 0 ? (int) a : (int) ((a & LOW_WORD) % (b & LOW_WORD));
  }

  public static long sh1add(long a, long b) {
    return (a << 1) + b;
  }

  public static long sh2add(long a, long b) {
    return (a << 2) + b;
  }

  public static long sh3add(long a, long b) {
    return (a << 3) + b;
  }

  public static long addUw(long a, long b) {
    return (a & LOW_WORD) + b;
  }

  public static long sh1addUw(long a, long b) {
    return sh1add(a & LOW_WORD, b);
  }

  public static long sh2addUw(long a, long b) {
    return sh2add(a & LOW_WORD, b);
  }

  public static long sh3addUw(long a, long b) {
    return sh3add(a & LOW_WORD, b);
  }

  public static long slliUw(long a, long b) {
    return (a & LOW_WORD) << b;
  }

  public static long xnor(long a, long b) {
    return ~(a ^ b);
  }

  public static long orn(long a, long b) {
    return a | ~b;
  }

  public static long andn(long a, long b) {
    return a & ~b;
  }

  public static long min(long a, long b) {
    return Math.min(a, b);
  }

  public static long max(long a, long b) {
    return Math.max(a, b);
  }

  public static long minu(long a, long b) {
    return sltu(a, b) != 0 ? a : b;
  }

  public static long maxu(long a, long b) {
    return sltu(a, b) != 0 ? b : a;
  }

  public static long rol(long a, long b) {
    return Long.rotateLeft(a, (int) b);
  }

  public static long ror(long a, long b) {
    return Long.rotateRight(a, (int) b);
  }

  public static long rolw(long a, long b) {
    return Integer.rotateLeft((int) a, (int) b);
  }

  public static long rorw(long a, long b) {
    return Integer.rotateRight((int) a, (int) b);
  }

  public static long bclr(long a, long b) {
    return a & ~(1L << b);
  }

  public static long bext(long a, long b) {
    return a >>> b & 1;
  }

  public static long binv(long a, long b) {
    return a ^ 1L << b;
  }

  public static long bset(long a, long b) {
    return a | 1L << b;
  }

  public static long clz(long a) {
    return Long.numberOfLeadingZeros(a);
  }

  public static long ctz(long a) {
    return Long.numberOfTrailingZeros(a);
  }

  public static long cpop(long a) {
    return Long.bitCount(a);
  }

  public static long clzw(long a) {
    return Integer.numberOfLeadingZeros((int) a);
  }

  public static long ctzw(long a) {
    return Integer.numberOfTrailingZeros((int) a);
  }

  public static long cpopw(long a) {
    return Integer.bitCount((int) a);
  }

  public static long sextB(long a) {
    return (byte) a;
  }

  public static long sextH(long a) {
    return (short) a;
  }

  public static long zextH(long a) {
    return a & 0xffff;
  }

  public static long rev8(long a) {
    return Long.reverseBytes(a);
  }

  public static long orcB(long a) {
    long lowSevens = 0x7f7f7f7f7f7f7f7fL;
    long topsOfNonZeroBytes = (((a & lowSevens) + lowSevens) | a) & ~lowSevens;
    return (topsOfNonZeroBytes >>> 7) * 0xff;
  }
}
