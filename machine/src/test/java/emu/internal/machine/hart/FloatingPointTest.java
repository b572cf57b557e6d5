package emu.internal.machine.hart;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How instructions reach the floating-point unit, whose own tests check its arithmetic. */
class FloatingPointTest {
  @TempDir Path directory;

  @Test
  void aSingleThatIsNotBoxedIsANan() {
    Script.passes(
        directory,
        """
        float f1, 0x3f800000
        fadd.s f0, f1, f1; expect_float f0, 0xffffffff7fc00000
        fsgnjn.s f0, f1, f1; expect_float f0, 0xffffffffffc00000
        fmv.x.w a0, f1; expect a0, 0x3f800000
        li a1, FRAME1; fsw f1, (a1); flw f0, (a1); expect_float f0, 0xffffffff3f800000
        """);
  }

  @Test
  void arithmeticGivesTheCanonicalNan() {
    Script.passes(
        directory,
        """
        float f1, 0xfff8000000000123; float f2, 0x7ff0000000000001; fsflags zero
        fadd.d f0, f1, f1; expect_float f0, 0x7ff8000000000000; expect_csr fflags, 0
        fmul.d f0, f2, f2; expect_float f0, 0x7ff8000000000000; expect_csr fflags, 0x10
        fcvt.s.d f0, f1; expect_float f0, 0xffffffff7fc00000
        """);
  }

  @Test
  void eachRoundingModeWorksFromTheInstructionAndFromFrm() {
    Script.passes(
        directory,
        """
        float f1, 0x4004000000000000; fneg.d f2, f1; float f3, 0x400c000000000000  // 2.5, 3.5
        fcvt.l.d a0, f1, rne; expect a0, 2; fcvt.l.d a0, f3, rne; expect a0, 4
        fcvt.l.d a0, f3, rtz; expect a0, 3; fcvt.l.d a0, f2, rdn; expect a0, -3
        fcvt.l.d a0, f2, rup; expect a0, -2; fcvt.l.d a0, f1, rmm; expect a0, 3
        float f1, 0x3ff0000000000000; float f2, 0x3ca0000000000000  // 1, and half its last bit
        fsrmi 0; fadd.d f0, f1, f2; expect_float f0, 0x3ff0000000000000
        fsrmi 1; fsub.d f0, f2, f1; expect_float f0, 0xbfefffffffffffff
        fsrmi 2; fsub.d f0, f1, f1; expect_float f0, 1<<63
        fsrmi 3; fadd.d f0, f1, f2; expect_float f0, 0x3ff0000000000001
        fsrmi 4; fadd.d f0, f1, f2; expect_float f0, 0x3ff0000000000001
        fsrmi 5; fadd.d f0, f1, f2, rne; traps ILLEGAL, any, fadd.d f0, f1, f2
        traps ILLEGAL, 0x02106053, .word 0x02106053
        """);
  }

  @Test
  void flagsAccrueUntilCleared() {
    Script.passes(
        directory,
        """
        float f1, 0x7fe0000000000000; float f2, 0; float f3, 1; fsflags zero
        fdiv.d f0, f1, f2; expect_csr fflags, 0x08
        fmul.d f0, f1, f1; expect_csr fflags, 0x0d
        fmul.d f0, f3, f3; expect_csr fflags, 0x0f
        fdiv.d f0, f2, f2; fsrmi 1; expect_csr fcsr, 0x3f
        fscsr zero; fadd.d f0, f3, f3; expect_csr fflags, 0
        """);
  }

  @Test
  void multiplyAddRoundsOnce() {
    Script.passes(
        directory,
        """
        float f1, 0x3ff0000000000001; float f2, 0x3ff0000000000002
        fmsub.d f0, f1, f1, f2; expect_float f0, 0x3970000000000000
        fnmsub.d f0, f1, f1, f2; expect_float f0, 0xb970000000000000
        float f1, 0x7ff0000000000000; float f2, 0; float f3, 0x7ff8000000000000; fsflags zero
        fmadd.d f0, f1, f2, f3; expect_csr fflags, 0x10
        """);
  }

  @Test
  void fsOffForbidsEverythingAndAWriteMakesItDirty() {
    Script.passes(
        directory,
        """
        li a1, FRAME1
        csr clear, mstatus, 0x6000
        traps ILLEGAL, any, fadd.d f0, f0, f0
        traps ILLEGAL, any, fld f0, (a1)
        traps ILLEGAL, any, c.fsd f8, (a1)
        traps ILLEGAL, any, fmv.x.d a0, f0
        traps ILLEGAL, any, frflags a0
        csr set, mstatus, 0x2000
        fsd f0, (a1); expect_csr mstatus, 0x2000, 1<<63|0x6000
        fld f0, (a1); expect_csr mstatus, 1<<63|0x6000, 1<<63|0x6000
        """);
  }
}
