package emu.internal.machine.hart;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reservations, and the integer instructions that have awkward cases. */
class IntegerTest {
  @TempDir Path directory;

  @Test
  void everyScEndsTheReservation() {
    Script.passes(
        directory,
        """
        li a1, FRAME1; addi a2, a1, 128; li a3, 5
        sd zero, (a1)
        lr.d a0, (a1); sc.d a4, a3, (a2); sc.d a5, a3, (a1)
        expect a4, 1; expect a5, 1; expect_at FRAME1, 0
        lr.w a0, (a1); sc.w a4, a3, (a1); sc.w a5, zero, (a1)
        expect a4, 0; expect a5, 1; expect_at FRAME1, 5
        """);
  }

  @Test
  void scWithoutLrFailsEvenAtAddressZero() {
    Script.passes(
        directory,
        """
        put FRAME2, PTE(LEAVES,V)
        map 0, FRAME1, RW|AD
        put ROOT, PTE(FRAME2,V)
        enter SUPERVISOR
        li a3, 5
        sc.d a4, a3, (zero); expect a4, 1; expect_at FRAME1, 0
        lr.d a0, (zero); sc.d a4, zero, (zero); expect a4, 0
        """);
  }

  @Test
  void aTrapEndsTheReservation() {
    Script.passes(
        directory,
        """
        li a1, FRAME1
        lr.d a0, (a1); traps 11, 0, ecall
        sc.d a4, a1, (a1); expect a4, 1
        """);
  }

  @Test
  void atomicsMustBeAligned() {
    Script.passes(
        directory,
        """
        li a1, FRAME1+4
        traps LOAD_MISALIGNED, FRAME1+4, lr.d a0, (a1)
        traps STORE_MISALIGNED, FRAME1+4, sc.d a0, a0, (a1)
        traps STORE_MISALIGNED, FRAME1+4, amoswap.d a0, a0, (a1)
        """);
  }

  @Test
  void jalrReadsItsBaseBeforeItLinks() {
    Script.passes(
        directory,
        """
        lla a0, 2f+1; jalr a0, (a0); 1: ebreak; 2: lla a1, 1b
        sub a0, a0, a1; expect a0, 0
        lla ra, 2f; c.jalr ra; ebreak; 2:
        """);
  }

  @Test
  void divisionHasAResultForEveryOperand() {
    Script.passes(
        directory,
        """
        li a1, 0x180000000; li a2, 1<<32; li a3, -1; li a4, 1<<63
        remuw a0, a1, zero; expect a0, -0x80000000
        divw a0, a1, a2; expect a0, -1
        divuw a0, a1, a2; expect a0, -1
        remw a0, a1, a2; expect a0, -0x80000000
        divw a0, a1, a3; expect a0, -0x80000000
        remw a0, a1, a3; expect a0, 0
        div a0, a4, a3; expect a0, 1<<63
        rem a0, a4, a3; expect a0, 0
        divu a0, a1, zero; expect a0, -1
        """);
  }

  @Test
  void aLoadIntoX0StillFaults() {
    Script.passes(
        directory,
        """
        li a1, 0x88000000
        traps LOAD_ACCESS, 0x88000000, ld zero, (a1)
        """);
  }
}
