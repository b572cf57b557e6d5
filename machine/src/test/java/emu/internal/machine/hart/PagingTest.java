package emu.internal.machine.hart;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Permissions, and what a TLB or a cache of code must not hide. */
class PagingTest {
  @TempDir Path directory;

  @Test
  void superpagesMustBeAligned() {
    Script.passes(
        directory,
        """
        put FRAME1, 77
        put MIDDLE+8, PTE(0x80000000,R|A)
        put MIDDLE+16, PTE(0x80001000,R|A)
        put ROOT+32, PTE(0x80000000,R|A)
        put ROOT+40, PTE(0x80200000,R|A)
        enter SUPERVISOR
        expect_at PAGE(512)+0x100000, 77
        expect_at 0x100100000, 77
        li a1, PAGE(1024); li a2, 0x140000000
        traps LOAD_PAGE, PAGE(1024), ld a0, (a1)
        traps LOAD_PAGE, 0x140000000, ld a0, (a2)
        """);
  }

  @Test
  void sumAndMxrTakeEffectAtOnce() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, RW|X|U|AD
        map 1, FRAME2, X|A
        enter SUPERVISOR
        li a1, PAGE(0); li a2, PAGE(1)
        csr set, sstatus, 1<<18; ld a0, (a1); sd a0, (a1)
        traps FETCH_PAGE, PAGE(0), jalr a1
        ld a0, (a1); csr clear, sstatus, 1<<18
        traps LOAD_PAGE, PAGE(0), ld a0, (a1)
        traps STORE_PAGE, PAGE(0), sd a0, (a1)
        csr set, sstatus, 1<<19; ld a0, (a2); csr clear, sstatus, 1<<19
        traps LOAD_PAGE, PAGE(1), ld a0, (a2)
        """);
  }

  @Test
  void whatSupervisorModeCachedDoesNotServeUserMode() {
    Script.passes(
        directory,
        """
        put FRAME2, 0x8082
        map 0, FRAME1, RW|AD
        map 1, FRAME2, X|A
        enter SUPERVISOR
        li a1, PAGE(0); li a2, PAGE(1)
        warm; ld a0, (a1); sd a0, (a1); jalr a2; again
        enter USER
        traps LOAD_PAGE, PAGE(0), ld a0, (a1)
        traps STORE_PAGE, PAGE(0), sd a0, (a1)
        traps FETCH_PAGE, PAGE(1), jalr a2
        """);
  }

  @Test
  void aStoreAfterALoadSetsDirty() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, RW
        enter SUPERVISOR
        li a1, PAGE(0)
        warm; ld a0, (a1); again
        expect_at LEAVES, PTE(FRAME1,RW|A)
        sd a0, (a1)
        expect_at LEAVES, PTE(FRAME1,RW|AD)
        """);
  }

  @Test
  void aLoopThatRemapsItsOwnDataSeesTheNewFrameAtOnce() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, RW|AD
        put FRAME1, 1; put FRAME2, 1000
        enter SUPERVISOR
        li a0, 0; li a1, PAGE(0); li a2, 40; li a3, LEAVES; li a4, PTE(FRAME2,RW|AD); li a5, 11
        1: ld t0, (a1); add a0, a0, t0; bne a2, a5, 2f; sd a4, (a3); 2: addi a2, a2, -1; bnez a2, 1b
        expect a0, 30+10*1000
        """);
  }

  @Test
  void aRefusedStoreDoesNotSetDirty() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, R|A
        enter SUPERVISOR
        li a1, PAGE(0)
        traps STORE_PAGE, PAGE(0), sd a0, (a1)
        traps STORE_PAGE, PAGE(0), amoadd.d a0, a0, (a1)
        expect_at LEAVES, PTE(FRAME1,R|A)
        """);
  }

  @Test
  void mprvTranslatesDataButNotCodeAndEndsOnReturnToALowerMode() {
    Script.passes(
        directory,
        """
        put FRAME1, 77
        map 0, FRAME1, R|A
        li a1, PAGE(0)
        traps LOAD_ACCESS, PAGE(0), ld a0, (a1)
        csr set, mstatus, 1<<17|SUPERVISOR<<11
        warm; expect_at PAGE(0), 77; again
        csr clear, mstatus, 3<<11
        traps LOAD_PAGE, PAGE(0), ld a0, (a1)
        enter SUPERVISOR
        enter MACHINE
        expect_csr mstatus, 0, 1<<17
        """);
  }

  @Test
  void oneAddressMeansDifferentDataAndCodeInTwoSpaces() {
    Script.passes(
        directory,
        """
        put FRAME1, 0x80824505        // li a0, 1; ret
        put FRAME2, 0x80824509        // li a0, 2; ret
        map 0, FRAME1, R|X|A
        put FRAME3+8, PTE(FRAME3+4096,V)
        put FRAME3+16, PTE(0x80000000,RW|X|AD)
        put FRAME3+4096, PTE(FRAME3+8192,V)
        put FRAME3+8192, PTE(FRAME2,R|X|A)
        enter SUPERVISOR
        li a1, PAGE(0)
        warm
        csr write, satp, SATP(FRAME3)
        jalr a1; expect a0, 2; expect_at PAGE(0), 0x80824509
        csr write, satp, SATP(ROOT)
        jalr a1; expect a0, 1; expect_at PAGE(0), 0x80824505
        again
        """);
  }

  @Test
  void codeOverwrittenWhileItRunsTakesEffectAtTheNextInstruction() {
    Script.passes(
        directory,
        """
        li a0, 0; li a1, 40; lla a2, 2f; li a3, 0x0505; li a4, 0x0509
        sh a3, (a2)                   // addi a0, a0, 1
        1: li t0, 20; bne a1, t0, 2f; sh a4, (a2); 2: c.nop
        addi a1, a1, -1; bnez a1, 1b
        expect a0, 20+2*20
        """);
  }

  @Test
  void aPageTableThatPmpHidesGivesAccessFaults() {
    Script.passes(
        directory,
        """
        map 0, FRAME1, RW|AD
        csr write, pmpaddr0, LEAVES>>2|0x1ff
        csr write, pmpaddr1, -1
        csr write, pmpcfg0, 0x1f1f
        enter SUPERVISOR
        li a1, PAGE(0); ld a0, (a1); sd a0, (a1)
        enter MACHINE
        csr write, pmpcfg0, 0x1f18
        enter SUPERVISOR
        traps LOAD_ACCESS, PAGE(0), ld a0, (a1)
        traps STORE_ACCESS, PAGE(0), sd a0, (a1)
        """);
  }
}
