package emu.internal.debugger.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.guests.Guests;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Pte;
import java.io.OutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private static final long ROOT = 0x8100_0000L;
  private static final long MIDDLE = ROOT + 0x1000;
  private static final long LAST = ROOT + 0x2000;
  private static final int DATA = Pte.VALID | Pte.READ | Pte.WRITE;

  private Machine machine;
  private Hart hart;
  private RunControl control;
  private Monitor monitor;

  /** In S-mode, with three pages from 0x1000 and a gigapage at the top. */
  @BeforeEach
  void buildPageTable() throws SetupException {
    MachineConfig config = new MachineConfig();
    config.image = Guests.built("hello.elf");
    config.harts = 2;
    machine = Machine.create(config, OutputStream.nullOutputStream());
    control = new RunControl(machine, new RunLimits());
    monitor = new Monitor(control);
    map(ROOT, 0, MIDDLE, Pte.VALID);
    map(ROOT, 511, 0x8000_0000L, DATA | Pte.EXECUTE);
    map(MIDDLE, 0, LAST, Pte.VALID);
    map(LAST, 1, 0x8200_0000L, DATA);
    map(LAST, 2, 0x8200_1000L, DATA);
    map(LAST, 3, 0x8200_2000L, Pte.VALID | Pte.READ | Pte.USER);
    hart = machine.harts.get(0);
    hart.privilege = Privilege.SUPERVISOR;
    hart.csrs.write(Csr.SATP.number, 8L << 60 | ROOT >> 12);
  }

  private void map(long table, int index, long target, int flags) {
    machine.ram.write(table + 8L * index, 8, target >> 2 | flags);
  }

  private void assertSays(String command, String part) {
    String answer = monitor.execute(command);
    assertTrue(answer.contains(part), answer);
  }

  @Test
  void translateShowsEachLevelAndSetsNoBit() {
    String expected =
        """
        0x2abc = VPN[2] 0, VPN[1] 0, VPN[0] 2, offset 0xabc
        satp 0x8000000000081000: Sv39, root table 0x81000000
        level 2: entry   0 at 0x81000000 = 0x0000000020400401 -------V -> table 0x81001000
        level 1: entry   0 at 0x81001000 = 0x0000000020400801 -------V -> table 0x81002000
        level 0: entry   2 at 0x81002010 = 0x0000000020800407 -----WRV -> 4 KiB page 0x82001000
        a store in S-mode reaches physical address 0x82001abc
        """;
    assertEquals(expected, monitor.execute("translate 0x2abc store"));
    assertEquals(expected, monitor.execute("  translate 8192+0xabc  store "));
  }

  @Test
  void translateGivesTheReasonForAFault() {
    assertSays("translate 0", "page fault: the entry's V bit is clear");
    assertSays("translate 0x1000 fetch", "X bit is clear");
    assertSays("translate 0x3000", "needs sstatus.SUM");
    assertSays("translate 0x3000 store u", "a store in U-mode takes a page fault: the entry's W");
    assertSays("translate 0x8000000000", "bits 63-39");
    monitor.execute("hart 1");
    assertSays("translate guest_main", "paging is off (M-mode ignores satp), so 0x8020");
  }

  @Test
  void infoMemMergesNeighboursThatAreAlike() {
    assertEquals(
        """
        virtual          physical         size             flags
        0000000000001000 0000000082000000 0000000000002000 -----WRV
        0000000000003000 0000000082002000 0000000000001000 ---U--RV
        ffffffffc0000000 0000000080000000 0000000040000000 ----XWRV
        """,
        monitor.execute("info mem"));
  }

  @Test
  void infoMemEndsOnTablesThatPointToThemselves() {
    for (int i = 0; i < Pte.PER_TABLE; i++) {
      map(ROOT, i, ROOT, Pte.VALID);
    }
    assertSays("info mem", "(and more");
  }

  @Test
  void infoTlbShowsWhatTheGuestUsed() {
    hart.mmu.load(0x1008, 8);
    assertSays("info tlb", "0000000000001000 0000000082000000 0000000000001000 -A---WRV loads\n");
  }

  @Test
  void infoRegistersDecodesBits() {
    hart.csrs.write(Csr.SSTATUS.number, Status.SUM | Status.SPP);
    hart.csrs.write(Csr.MIE.number, 0x880 | 0x22);
    hart.csrs.write(Csr.SCAUSE.number, 13);
    assertSays("info registers", "SIE=0 SPIE=0 SPP=S SUM=1 MXR=0 FS=off");
    assertSays("info registers", "SSI STI MTI MEI");
    assertSays("info registers", "load page fault");
    assertSays("info registers", "Sv39, ASID 0, root table 0x81000000");
  }

  @Test
  void xpReadsMemoryAndNeverADevice() {
    machine.ram.write(0x87ff_fff8L, 8, 0xffff_fffe_0000_4241L);
    assertEquals("0000000087fffff8: 0xfffffffe00004241\n", monitor.execute("xp /gx 0x87fffff8"));
    assertSays("xp/3c 0x87fffff8", ": 'A' 'B' \\x00\n");
    assertSays("xp /2d 0x87fffffc", ": -2\n0x88000000 is not in RAM or ROM\n");
    assertSays("xp 0x10000000", "not in RAM or ROM");
  }

  @Test
  void mistakesGetOneLineOfAdvice() {
    assertSays("transl 0", "try 'help'");
    assertSays("translate", "needs an address");
    assertSays("translate c0200000", "write hex like");
    assertSays("translate $r99", "no register $r99");
    assertSays("xp /99999x 0", "1 to 4096");
    assertSays("xp /4z 0", "not a format");
    assertSays("hart 2", "from 0 to 1");
    assertSays("info", "mem, tlb, registers or harts");
  }

  @Test
  void stopHoldsTheGuestAndQuitEndsTheRun() {
    control.post(() -> monitor.execute("stop"));
    control.post(() -> monitor.execute(control.isHeld() ? "quit" : "cont"));
    assertEquals(Stop.Reason.PAUSED, control.run(null).reason());
    assertEquals(0, machine.steps());
  }
}
