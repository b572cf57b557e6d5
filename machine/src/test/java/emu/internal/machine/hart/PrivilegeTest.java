package emu.internal.machine.hart;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CSRs, interrupts and the privileged instructions. */
class PrivilegeTest {
  @TempDir Path directory;

  @Test
  void mstatusKeepsOnlyItsWritableBitsAndSummarisesFs() {
    Script.passes(
        directory,
        """
        csr write, mstatus, -1; expect_csr mstatus, 0x8000000a007e79aa
        csr write, mstatus, 0x4000; expect_csr mstatus, 0xa00004000
        csr write, mstatus, 2<<11; expect_csr mstatus, 0xa00000000
        """);
  }

  @Test
  void sstatusIsAViewOfMstatus() {
    Script.passes(
        directory,
        """
        csr write, mstatus, -1; expect_csr sstatus, 0x80000002000c6122
        csr write, sstatus, 0; expect_csr mstatus, 0xa00721888
        csr write, mstatus, 0
        csr write, sstatus, -1; expect_csr mstatus, 0x8000000a000c6122
        """);
  }

  @Test
  void sieAndSipShowOnlyWhatIsDelegated() {
    Script.passes(
        directory,
        """
        csr write, mstatus, 0
        csr write, mideleg, 0x22
        csr write, mie, -1; expect_csr mie, 0xaaa; expect_csr sie, 0x22
        csr write, sie, 0; expect_csr mie, 0xa88
        csr write, mip, -1; expect_csr mip, 0x222; expect_csr sip, 0x22
        csr write, sip, 0; expect_csr mip, 0x220
        csr write, mip, 0; csr write, mie, 0
        """);
  }

  @Test
  void tvmTsrAndTwForbidTheirInstructionsInSupervisorMode() {
    Script.passes(
        directory,
        """
        csr set, mstatus, 7<<20
        sfence.vma; csrr a0, satp
        enter SUPERVISOR
        traps ILLEGAL, 0x12000073, sfence.vma
        traps ILLEGAL, any, csrr a0, satp
        traps ILLEGAL, 0x10500073, wfi
        traps ILLEGAL, 0x10200073, sret
        enter MACHINE
        csr clear, mstatus, 7<<20
        enter SUPERVISOR
        sfence.vma; csrr a0, satp
        """);
  }

  @Test
  void aLowerModeCannotUseWhatBelongsToAHigher() {
    Script.passes(
        directory,
        """
        traps ILLEGAL, any, csrw mhartid, zero
        traps ILLEGAL, any, csrr a0, 0x7c0
        enter SUPERVISOR
        traps ILLEGAL, 0x30200073, mret
        traps ILLEGAL, any, csrr a0, mstatus
        enter USER
        traps ILLEGAL, any, csrci sstatus, 2
        traps ILLEGAL, any, sret
        traps ILLEGAL, any, sfence.vma
        traps ILLEGAL, any, wfi
        """);
  }

  @Test
  void settingABitOfMipDoesNotLatchTheExternalLine() {
    Script.passes(
        directory,
        """
        put 0xc000028, 1, sw; put 0xc002080, 1<<10, sw
        put 0x10000001, 2, sb         // the UART asks for a byte
        expect_csr mip, 0x200
        csr set, mip, 2; csr clear, mip, 2
        put 0x10000001, 0, sb
        expect_at 0xc201004, 10, lw; put 0xc201004, 10, sw
        expect_csr mip, 0
        """);
  }

  @Test
  void wfiWakesWithInterruptsMasked() {
    Script.passes(
        directory,
        """
        csr clear, mstatus, 0x88; csr write, mie, 0x80
        rdtime a0; li a1, 1000000; add a0, a0, a1; li a1, MTIMECMP; sd a0, (a1)
        wfi
        rdtime a1; sub a1, a1, a0; srli a1, a1, 2; expect a1, 0
        expect_csr mip, 0x80
        put MTIMECMP, -1; expect_csr mip, 0
        """);
  }

  @Test
  void interruptsComeInOrderOfPriorityAtTheNextInstruction() {
    Script.passes(
        directory,
        """
        csr clear, mstatus, 0x88
        put MTIMECMP, 0; put 0x2000000, 1, sw; csr write, mip, 0x222
        csr write, mie, 0xaaa; traps 1<<63|3, 0, csrsi mstatus, 8
        csrci mstatus, 8; csr write, mie, 0xaa2; traps 1<<63|7, 0, csrsi mstatus, 8
        li a0, 0x222; traps 1<<63|9, 0, csrw mie, a0
        li a0, 0x22; traps 1<<63|1, 0, csrw mie, a0
        """);
  }

  @Test
  void aDelegatedInterruptWaitsInMachineModeAndThenTakesItsVector() {
    Script.passes(
        directory,
        """
        lla a0, 2f+1; csrw stvec, a0
        csr write, mideleg, 2; csr write, mie, 2; csr write, mip, 2; csr set, mstatus, 0xa
        enter SUPERVISOR
        ebreak; .balign 4; 2: ebreak; nop
        expect_csr scause, 1<<63|1
        expect_csr sstatus, 0x120, 0x122
        csr clear, sip, 2
        """);
  }

  @Test
  void countersNeedLeaveFromEachHigherMode() {
    Script.passes(
        directory,
        """
        csr write, mcounteren, 3; csr write, scounteren, 6
        enter SUPERVISOR
        rdcycle a0; traps ILLEGAL, any, rdinstret a0
        enter USER
        rdtime a0; traps ILLEGAL, any, rdcycle a0
        traps ILLEGAL, any, rdinstret a0
        """);
  }

  @Test
  void countersCountWhatRetiresAndCanBeStopped() {
    Script.passes(
        directory,
        """
        csrwi minstret, 10; nop; nop; rdinstret a0; expect a0, 12
        rdcycle a1; nop; rdcycle a0; sub a0, a0, a1; expect a0, 2
        rdcycle a1; rdinstret a2; traps 11, 0, ecall
        rdcycle a3; rdinstret a4; sub a3, a3, a1; sub a4, a4, a2
        sub a0, a3, a4; expect a0, 1
        csrwi mcountinhibit, 5; rdinstret a1; nop; rdinstret a0; csrwi mcountinhibit, 0
        sub a0, a0, a1; expect a0, 0
        csrwi minstret, 0; csrwi mcountinhibit, 4; rdinstret a0; expect a0, 1
        csrwi mcountinhibit, 0; rdinstret a0; expect a0, 1
        """);
  }

  @Test
  void stimecmpWorksOnceSstcIsEnabled() {
    Script.passes(
        directory,
        """
        csr write, mcounteren, 2; csr write, menvcfg, 0; csr write, 0x14d, 0
        expect_csr mip, 0
        enter SUPERVISOR
        traps ILLEGAL, any, csrr a0, 0x14d
        enter MACHINE
        csr write, menvcfg, 1<<63|1<<61  // xv6 also sets ADUE, which Svadu would add
        expect_csr menvcfg, 1<<63
        csr clear, mip, 0x20; expect_csr mip, 0x20
        enter SUPERVISOR
        csr write, 0x14d, -1
        enter MACHINE
        expect_csr mip, 0
        """);
  }
}
