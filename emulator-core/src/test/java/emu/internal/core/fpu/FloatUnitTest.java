package emu.internal.core.fpu;

import static emu.internal.core.fpu.Oracle.D;
import static emu.internal.core.fpu.Oracle.NV;
import static emu.internal.core.fpu.Oracle.NX;
import static emu.internal.core.fpu.Oracle.S;
import static emu.internal.core.fpu.Oracle.UF;
import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.fpu.Oracle.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Compares every operation with the oracle in all five modes. Each case runs with no flags set and
 * again with inexact set, which takes it through the integer path and the host's arithmetic.
 */
class FloatUnitTest {
  private static final int CASES = Integer.getInteger("emu.fpu.cases", 3000);

  private interface Instruction {
    long run(FloatUnit unit, long a, long b, long c, int rm);
  }

  private interface Expectation {
    Outcome of(long a, long b, long c, int rm);
  }

  @ParameterizedTest
  @EnumSource
  void addsAndSubtracts(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.addS(a, b, rm) : u.addD(a, b, rm),
        (a, b, c, rm) -> f.add(a, b, rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.subS(a, b, rm) : u.subD(a, b, rm),
        (a, b, c, rm) -> f.add(a, b ^ f.sign(), rm));
  }

  @ParameterizedTest
  @EnumSource
  void multiplies(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.mulS(a, b, rm) : u.mulD(a, b, rm),
        (a, b, c, rm) -> f.multiply(a, b, rm));
  }

  @ParameterizedTest
  @EnumSource
  void divides(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.divS(a, b, rm) : u.divD(a, b, rm),
        (a, b, c, rm) -> f.divide(a, b, rm));
  }

  @ParameterizedTest
  @EnumSource
  void takesSquareRoots(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.sqrtS(a, rm) : u.sqrtD(a, rm),
        (a, b, c, rm) -> f.root(a, rm));
  }

  @ParameterizedTest
  @EnumSource
  void fusedMultiplyAddRoundsOnce(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.maddS(a, b, c, rm) : u.maddD(a, b, c, rm),
        (a, b, c, rm) -> f.fused(a, b, c, rm));
  }

  @ParameterizedTest
  @EnumSource
  void fusedVariantsNegateOperandsRatherThanTheResult(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.msubS(a, b, c, rm) : u.msubD(a, b, c, rm),
        (a, b, c, rm) -> f.fused(a, b, c ^ f.sign(), rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.nmsubS(a, b, c, rm) : u.nmsubD(a, b, c, rm),
        (a, b, c, rm) -> f.fused(a, b ^ f.sign(), c, rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.nmaddS(a, b, c, rm) : u.nmaddD(a, b, c, rm),
        (a, b, c, rm) -> f.fused(a, b ^ f.sign(), c ^ f.sign(), rm));
  }

  @ParameterizedTest
  @EnumSource
  void signInjectionKeepsPayloadsAndRaisesNothing(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.sgnjS(a, b) : u.sgnjD(a, b),
        (a, b, c, rm) -> withSign(f, a, negative(f, b)));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.sgnjnS(a, b) : u.sgnjnD(a, b),
        (a, b, c, rm) -> withSign(f, a, !negative(f, b)));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.sgnjxS(a, b) : u.sgnjxD(a, b),
        (a, b, c, rm) -> withSign(f, a, negative(f, a) != negative(f, b)));
  }

  @ParameterizedTest
  @EnumSource
  void minimumAndMaximumPreferNumbersAndOrderZeros(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.minS(a, b) : u.minD(a, b),
        (a, b, c, rm) -> f.select(a, b, true));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.maxS(a, b) : u.maxD(a, b),
        (a, b, c, rm) -> f.select(a, b, false));
  }

  @ParameterizedTest
  @EnumSource
  void equalityIsQuietButOrderingSignals(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.eqS(a, b) : u.eqD(a, b),
        (a, b, c, rm) -> new Outcome(f.value(a) == f.value(b) ? 1 : 0, f.signaling(a, b)));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.ltS(a, b) : u.ltD(a, b),
        (a, b, c, rm) -> ordering(f, a, b, f.value(a) < f.value(b)));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.leS(a, b) : u.leD(a, b),
        (a, b, c, rm) -> ordering(f, a, b, f.value(a) <= f.value(b)));
  }

  @ParameterizedTest
  @EnumSource
  void classifies(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.classifyS(a) : u.classifyD(a),
        (a, b, c, rm) -> f.classify(a));
  }

  @ParameterizedTest
  @EnumSource
  void conversionsToIntegersSaturate(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.toIntS(a, rm) : u.toIntD(a, rm),
        (a, b, c, rm) -> f.toInteger(a, 32, true, rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.toUnsignedIntS(a, rm) : u.toUnsignedIntD(a, rm),
        (a, b, c, rm) -> f.toInteger(a, 32, false, rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.toLongS(a, rm) : u.toLongD(a, rm),
        (a, b, c, rm) -> f.toInteger(a, 64, true, rm));
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.toUnsignedLongS(a, rm) : u.toUnsignedLongD(a, rm),
        (a, b, c, rm) -> f.toInteger(a, 64, false, rm));
  }

  @ParameterizedTest
  @EnumSource
  void conversionsFromIntegersRound(Oracle f) {
    checkIntegers(
        f,
        (u, a, b, c, rm) -> f == S ? u.fromIntS(a, rm) : u.fromIntD(a, rm),
        (a, b, c, rm) -> f.fromInteger(a, 32, true, rm));
    checkIntegers(
        f,
        (u, a, b, c, rm) -> f == S ? u.fromUnsignedIntS(a, rm) : u.fromUnsignedIntD(a, rm),
        (a, b, c, rm) -> f.fromInteger(a, 32, false, rm));
    checkIntegers(
        f,
        (u, a, b, c, rm) -> f == S ? u.fromLongS(a, rm) : u.fromLongD(a, rm),
        (a, b, c, rm) -> f.fromInteger(a, 64, true, rm));
    checkIntegers(
        f,
        (u, a, b, c, rm) -> f == S ? u.fromUnsignedLongS(a, rm) : u.fromUnsignedLongD(a, rm),
        (a, b, c, rm) -> f.fromInteger(a, 64, false, rm));
  }

  @ParameterizedTest
  @EnumSource
  void convertsToTheOtherFormat(Oracle f) {
    check(
        f,
        (u, a, b, c, rm) -> f == S ? u.widenS(a, rm) : u.narrowD(a, rm),
        (a, b, c, rm) -> (f == S ? D : S).convert(f, a, rm));
  }

  @Test
  void tininessIsJudgedAfterRounding() {
    FloatUnit unit = new FloatUnit();
    // Both round to the least normal single, but only the first would with an unbounded exponent.
    assertEquals(S.register(0x1p-126), unit.narrowD(D.register(0x1.ffffffp-127), 0));
    assertEquals(NX, unit.flags);
    assertEquals(S.register(0x1p-126), unit.narrowD(D.register(0x1.fffffep-127), 0));
    assertEquals(NX | UF, unit.flags);
  }

  @Test
  void infinityTimesZeroIsInvalidEvenWithAQuietNanAddend() {
    FloatUnit unit = new FloatUnit();
    assertEquals(0x7ff8000000000000L, unit.maddD(0x7ff0000000000000L, 0, 0xfff8000000000123L, 0));
    assertEquals(NV, unit.flags);
  }

  @Test
  void aBadlyBoxedSingleIsTheCanonicalQuietNan() {
    FloatUnit unit = new FloatUnit();
    assertEquals(0xffffffff7fc00000L, unit.addS(0x3f800000L, S.register(1), 0));
    assertEquals(0xffffffffffc00000L, unit.sgnjnS(0x7f800001L, 0xbf800000L));
    assertEquals(0, unit.flags);
  }

  private static boolean negative(Oracle f, long a) {
    return (f.unboxed(a) & f.sign()) != 0;
  }

  private static Outcome withSign(Oracle f, long a, boolean negative) {
    return new Outcome(negative ? f.unboxed(a) | f.sign() : f.unboxed(a) & ~f.sign(), 0);
  }

  private static Outcome ordering(Oracle f, long a, long b, boolean holds) {
    return new Outcome(
        holds ? 1 : 0, Double.isNaN(f.value(a)) || Double.isNaN(f.value(b)) ? NV : 0);
  }

  private static void check(Oracle f, Instruction instruction, Expectation expectation) {
    Operands operands = new Operands(f);
    long[] edges = operands.edges();
    int turn = 0;
    for (long a : edges) {
      for (long b : edges) {
        checkCase(instruction, expectation, a, b, edges[turn++ % (edges.length - 1)]);
      }
    }
    for (int i = 0; i < CASES; i++) {
      long[] next = operands.next();
      checkCase(instruction, expectation, next[0], next[1], next[2]);
    }
  }

  private static void checkIntegers(Oracle f, Instruction instruction, Expectation expectation) {
    for (int bit = 0; bit < 64; bit++) {
      for (long x = (1L << bit) - 1, n = 0; n < 3; x++, n++) {
        checkCase(instruction, expectation, x, 0, 0);
        checkCase(instruction, expectation, -x, 0, 0);
      }
    }
    Operands operands = new Operands(f);
    for (int i = 0; i < CASES; i++) {
      checkCase(instruction, expectation, operands.integer(), 0, 0);
    }
  }

  private static void checkCase(
      Instruction instruction, Expectation expectation, long a, long b, long c) {
    for (int mode = 0; mode < 5; mode++) {
      int rm = mode;
      Outcome expected = expectation.of(a, b, c, rm);
      for (int accrued : new int[] {0, NX}) {
        FloatUnit unit = new FloatUnit();
        unit.flags = accrued;
        long result = instruction.run(unit, a, b, c, rm);
        assertEquals(
            new Outcome(expected.register(), expected.flags() | accrued),
            new Outcome(result, unit.flags),
            () -> String.format("%016x %016x %016x, mode %d, flags were %d", a, b, c, rm, accrued));
      }
    }
  }
}
