package emu.internal.core.isa;

/**
 * The layout of a hart's one register array: x0-x31, then f0-f31, then a slot that nothing reads.
 */
public final class Registers {
  public static final int RA = 1;
  public static final int SP = 2;
  public static final int TP = 4;
  public static final int T0 = 5;
  public static final int A0 = 10;
  public static final int A1 = 11;
  public static final int A2 = 12;
  public static final int A6 = 16;
  public static final int A7 = 17;
  public static final int F0 = 32;

  /** Writes to x0 go here, which spares every instruction a test. */
  public static final int DISCARD = 64;

  private static final String[] NAMES =
      ("zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11"
              + " t3 t4 t5 t6 ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6"
              + " fa7 fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11 zero")
          .split(" ");

  private Registers() {}

  /** The ABI name of the register at an index. */
  public static String name(int index) {
    return NAMES[index];
  }
}
