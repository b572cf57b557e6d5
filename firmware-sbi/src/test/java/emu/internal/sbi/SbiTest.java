package emu.internal.sbi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import emu.internal.core.GuestClock;
import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.Interrupts;
import emu.internal.mmu.Bus;
import emu.internal.mmu.Mmu;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Tlb;
import emu.internal.mmu.Trap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The errors and edge cases of the SBI specification. The sbi-* guests cover ordinary use. */
class SbiTest implements SbiPlatform, GuestClock {
  private static final long RAM = 0x80000000L;
  private static final int BASE = 0x10;
  private static final int TIME = 0x54494d45;
  private static final int IPI = 0x735049;
  private static final int RFENCE = 0x52464e43;
  private static final int HSM = 0x48534d;
  private static final int SRST = 0x53525354;
  private static final int DBCN = 0x4442434e;

  private final Ram ram = new Ram(RAM, 1 << 20);
  private final List<Hart> harts = new ArrayList<>();
  private final StringBuilder events = new StringBuilder();
  private final Hart hart;

  SbiTest() {
    Bus bus = new Bus(ram);
    Tlb tlb = new Tlb(ram);
    for (int id = 0; id < 3; id++) {
      harts.add(new Hart(id, new Mmu(bus, tlb), this));
      BootStub.applySettings(harts.get(id));
    }
    hart = harts.get(0);
    harts.get(2).state = Hart.State.STOPPED;
  }

  @Test
  void probingFindsExactlyTheExtensionsThatAnswer() {
    for (int id : new int[] {BASE, TIME, IPI, RFENCE, HSM, SRST, DBCN}) {
      assertEquals(1, value(BASE, 3, id));
      assertEquals(-2, call(id, 7));
      assertEquals(-2, call(id, -1));
    }
    for (long id : new long[] {9, 0x0f, 0x504d55, -1, 1L << 32 | TIME}) {
      assertEquals(0, value(BASE, 3, id));
      assertEquals(-2, call(id, 0));
    }
    assertEquals(2 << 24, value(BASE, 0));
  }

  @Test
  void aLegacyCallChangesOnlyA0AndAModernOneA1Too() {
    Arrays.fill(hart.registers, 1, 32, 0x55);
    assertEquals(-1, call(2, 0));
    assertEquals(0x55, hart.registers[Registers.A1]);
    call(BASE, 0);
    assertEquals(27, Arrays.stream(hart.registers).filter(x -> x == 0x55).count());
  }

  @Test
  void aLaterDeadlineClearsThePendingTimer() {
    call(TIME, 0, time());
    assertEquals(1 << Interrupts.SUPERVISOR_TIMER, hart.interrupts.pending());
    call(TIME, 0, -1);
    assertEquals(0, hart.interrupts.pending());
  }

  @Test
  void aMaskThatNamesAMissingHartInterruptsNobody() {
    assertEquals(-3, call(IPI, 0, 0b1001, 0));
    assertEquals(-3, call(IPI, 0, 0b10, Long.MAX_VALUE));
    assertEquals(-3, call(RFENCE, 1, 1, 3));
    assertEquals(List.of(0L, 0L, 0L), pending());
    assertEquals(0, call(IPI, 0, 1, 1));
    assertEquals(List.of(0L, 2L, 0L), pending());
    assertEquals(0, call(IPI, 0, 0, -1));
    assertEquals(List.of(2L, 2L, 0L), pending());
  }

  @Test
  void aLegacyMaskThatCannotBeReadFaultsAtTheEcall() {
    hart.pc = RAM + 4;
    assertEquals(Cause.LOAD_ACCESS, assertThrows(Trap.class, () -> call(4, 0, 8)).code);
    assertEquals(RAM, hart.pc);
  }

  @Test
  void onlyAStoppedHartStartsAndOnlyInMemory() {
    assertEquals(-3, call(HSM, 0, 3, RAM, 0));
    assertEquals(-6, call(HSM, 0, 1, RAM, 0));
    assertEquals(-5, call(HSM, 0, 2, 0x100, 0));
    assertEquals(1, value(HSM, 2, 2));
    assertEquals(0, call(HSM, 0, 2, RAM + 8, 77));
    assertEquals(0, value(HSM, 2, 2));
    assertEntered(harts.get(2));
  }

  @Test
  void aNonRetentiveSuspendResumesAtItsAddressWithPagingAndInterruptsOff() {
    assertEquals(-3, call(HSM, 3, 1, RAM, 0));
    assertEquals(-5, call(HSM, 3, 0x80000000L, 0x100, 0));
    hart.csrs.write(Csr.SATP.number, 8L << 60);
    hart.csrs.status |= Status.SIE;
    call(HSM, 3, 0x80000000L, RAM + 8, 77);
    assertEquals(Hart.State.SUSPENDED, hart.state);
    assertEntered(hart);
  }

  @Test
  void resetRefusesReservedTypesAndReasons() {
    assertEquals(-3, call(SRST, 0, 3, 0));
    assertEquals(-3, call(SRST, 0, 0xf0000000L, 0));
    assertEquals(-3, call(SRST, 0, 0, 2));
    call(SRST, 0, 0, 1);
    call(SRST, 0, 1L << 32, 0);
    call(SRST, 0, 2, 0);
    assertEquals("[failure][off][reboot]", events.toString());
  }

  @Test
  void theDebugConsoleTakesOnlyBuffersInRam() {
    assertEquals(-3, call(DBCN, 0, 2, RAM + ram.size - 1, 0));
    assertEquals(-3, call(DBCN, 0, -1, RAM, 0));
    assertEquals(-3, call(DBCN, 1, 1, RAM, 1));
    ram.write(RAM, 2, '\n' << 8 | 'a');
    assertEquals(2, value(DBCN, 0, 2, RAM, 0));
    assertEquals(0, value(DBCN, 1, 2, RAM, 0));
    assertEquals("a\r\n", events.toString());
  }

  private static void assertEntered(Hart entered) {
    assertEquals(RAM + 8, entered.pc);
    assertEquals(Privilege.SUPERVISOR, entered.privilege);
    assertEquals(entered.id, entered.registers[Registers.A0]);
    assertEquals(77, entered.registers[Registers.A1]);
    assertEquals(0, entered.csrs.get(Csr.SATP) | (entered.csrs.status & Status.SIE));
  }

  private List<Long> pending() {
    return harts.stream().map(each -> each.interrupts.pending()).toList();
  }

  private long call(long extension, long function, long... arguments) {
    hart.registers[Registers.A7] = extension;
    hart.registers[Registers.A6] = function;
    System.arraycopy(arguments, 0, hart.registers, Registers.A0, arguments.length);
    new Sbi(this).call(hart);
    return hart.registers[Registers.A0];
  }

  private long value(long extension, long function, long... arguments) {
    assertEquals(0, call(extension, function, arguments));
    return hart.registers[Registers.A1];
  }

  @Override
  public List<Hart> harts() {
    return harts;
  }

  @Override
  public void putByte(int value) {
    events.append((char) value);
  }

  @Override
  public int pollByte(Hart caller) {
    return -1;
  }

  @Override
  public void powerOff(boolean failure) {
    events.append(failure ? "[failure]" : "[off]");
  }

  @Override
  public void reboot() {
    events.append("[reboot]");
  }

  @Override
  public long cycles() {
    return 1000;
  }

  @Override
  public long time() {
    return 100;
  }

  @Override
  public void reschedule() {}
}
