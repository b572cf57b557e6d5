package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.GuestRuns.assertSays;
import static emu.internal.debugger.crash.GuestRuns.guest;
import static emu.internal.debugger.crash.GuestRuns.image;
import static emu.internal.debugger.crash.GuestRuns.marked;
import static emu.internal.debugger.crash.GuestRuns.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.debugger.crash.Verdict.Kind;
import emu.internal.debugger.trace.Scope;
import emu.internal.debugger.trace.Trace;
import emu.internal.debugger.trace.TraceOutput;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrashReportTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          null-no-vector      | store page fault on 0x10   | null pointer plus 16
          physical-pointer    | store page fault on 0x80   | looks like a physical address
          null-link           | load                       | null pointer minus 8
          user-pointer        | load page fault on 0x10000 | use copyin or copyout
          past-ram            | store access fault         | 0x88000000 is past the end of RAM
          stack-into-code     | illegal instruction        | bytes below bootstack
          guard-page          | store page fault           | This is a stack overflow
          null-function       | instruction page fault on 0x0 | a function pointer
          zeroes              | illegal instruction        | jumped into zeroes
          restart             | illegal instruction        | the kernel restarted itself
          early-interrupt     | supervisor timer interrupt | No trap vector had been set: stvec
          bad-vector          | supervisor timer interrupt | trap vector, 0x1234000, holds no code
          bare-table          | instruction page fault     | does not map the kernel's own code
          read-only           | store page fault on 0x40000018 | the entry's W bit is clear
          no-sum              | load page fault on 0x10000 | needs sstatus.SUM
          unknown-csr         | illegal instruction        | has no CSR 0x680
          unknown-instruction | illegal instruction        | a vector instruction
          stuck-handler       | illegal instruction        | mret needs M-mode
          no-disk             | the kernel panicked        | looked for a virtio disk
          tick-panic          | the kernel panicked        | trap: supervisor timer interrupt
          """)
  void leadsWithTheTrueCauseAndLine(String name, String cause, String reason) throws Exception {
    Verdict verdict = verdict(guest("broken-" + name));
    String line = marked(name.replace('-', '_') + ".c", "BUG");
    assertEquals(Kind.CRASH, verdict.kind());
    assertTrue(verdict.summary().startsWith(cause), verdict.summary());
    assertSays(verdict.summary(), line);
    assertSays(verdict.details(), reason);
    assertSays(verdict.details(), "Backtrace", line);
  }

  @Test
  void showsTheInstructionTheWalkTheCallersAndTheLastTraps() throws Exception {
    assertSays(
        verdict(guest("broken-null-no-vector")).details(),
        "sw a0,16(a5) # a5 = 0x0",
        "level 2: entry 0",
        "in set_size",
        "in buddy_check",
        "in check_alloc_page (lab2/pmm.c:",
        "in kern_init",
        "The last traps",
        "store page fault",
        "instruction page fault on 0x80200000");
  }

  @Test
  void unwindsFromAMonitorThroughPanicAndAcrossTheTrap() throws Exception {
    Verdict verdict = verdict(guest("broken-read-only-monitor"));
    assertEquals(Kind.CRASH, verdict.kind());
    assertSays(
        verdict.details(),
        "in kmonitor",
        "in __panic",
        "in trap_entry",
        "trap: store page fault",
        "in fill " + marked("read_only.c", "BUG"),
        "in guest_main");
  }

  @Test
  void unwindsWithoutCallFrameData() throws Exception {
    Path elf = directory.resolve("stripped.elf");
    String original = Guests.built("broken-read-only-monitor.elf").toString();
    Programs.run("riscv64-unknown-elf-strip", "-g", "-o", elf.toString(), original).checkedOutput();
    Verdict verdict = verdict(image(elf));
    assertEquals(Kind.CRASH, verdict.kind());
    assertSays(verdict.summary(), "store page fault on 0x40000018 in fill, so the kernel panicked");
    assertSays(verdict.details(), "in kmonitor", "in __panic", "trap:", "in fill", "in guest_main");
  }

  @ParameterizedTest
  @ValueSource(strings = {"broken-read-only-monitor", "broken-null-no-vector"})
  void givesTheRestWithoutSymbols(String name) throws Exception {
    Path alone = Files.copy(Guests.built(name + ".img"), directory.resolve("alone.img"));
    Verdict verdict = verdict(image(alone));
    assertSays(verdict.summary(), "page fault on 0x", "at pc 0x");
    assertSays(verdict.details(), "The instruction", "The page walk", "? 0x", "no symbols");
  }

  @Test
  void foldsRecursion() throws Exception {
    String details = verdict(guest("broken-stack-into-code")).details();
    assertSays(details, "in depth", "more frames that repeat", "in kern_init");
    assertTrue(details.lines().count() < 40, details);
  }

  @Test
  void knowsAnOverwrittenReturnAddress() throws Exception {
    Verdict verdict = verdict(guest("broken-smashed-stack"));
    assertSays(verdict.summary(), "instruction page fault on 0x4141414141414140");
    assertSays(verdict.details(), "saved return address was overwritten", "in check_alloc_page");
  }

  @Test
  void neverNamesUserCodeWithKernelSymbols() throws Exception {
    Verdict verdict = verdict(guest("broken-user-fault"));
    assertSays(verdict.summary(), "instruction page fault", "in user code");
    assertSays(verdict.details(), "U bit is clear");
    assertFalse((verdict.summary() + verdict.details()).contains("guest_main"));
  }

  @Test
  void saysThatNothingIsLoadedAtTheEntry() throws Exception {
    MachineConfig config = guest("hello");
    config.loadAddress = 0x80400000L;
    assertSays(verdict(config).details(), "Nothing is loaded at 0x80200000", "0x80400000");
    assertSays(verdict(new MachineConfig()).details(), "no kernel was given");
  }

  @Test
  void findsAPanicWhileOtherHartsRunOn() throws Exception {
    MachineConfig config = guest("broken-hart-panic");
    config.harts = 2;
    Verdict verdict = verdict(config);
    assertEquals(Kind.CRASH, verdict.kind());
    assertSays(verdict.summary(), "hart 0", marked("hart_panic.c", "BUG"), "guest time ran out");
    assertSays(verdict.details(), "in __panic", "Hart 1 is running", "in count");
  }

  @Test
  void explainsAHandlerThatPrintsAndRetriesForEver() throws Exception {
    Verdict verdict = verdict(guest("broken-noisy-handler"));
    assertEquals(Kind.NORMAL, verdict.kind());
    assertTrue(verdict.isNews());
    assertSays(verdict.summary(), marked("stuck_handler.c", "BUG"), "again and again");
  }

  @Test
  void explainsAnInterruptThatIsNeverAcknowledged() throws Exception {
    Verdict verdict = verdict(guest("broken-tick-storm"));
    assertSays(
        verdict.summary(), "timer interrupt", marked("tick_storm.c", "BUG"), "again and again");
    assertSays(verdict.details(), "must set the timer to a later time");
  }

  @Test
  void showsWhereAnEndlessLoopIs() throws Exception {
    Verdict verdict = verdict(guest("broken-circular-list"));
    assertSays(
        verdict.details(), "never ends", "#0", marked("circular_list.c", "BUG"), "in kern_init");
  }

  @Test
  void showsADeadlockOnlyToOneWhoGaveUp() throws Exception {
    try (Machine machine =
        Machine.create(guest("broken-held-lock"), OutputStream.nullOutputStream())) {
      Stop stop = machine.run(GuestRuns.briefly());
      assertEquals("", Verdict.of(machine, stop, true).details());
      machine.clock.skipTo(Clock.cyclesIn(2));
      assertEquals("", Verdict.of(machine, stop).details());
      assertSays(
          Verdict.of(machine, stop, true).details(),
          "waiting for 2.0 s",
          marked("held_lock.c", "BUG"),
          "in guest_main");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timer", "timer-wfi", "timer-poll", "shell", "buddy"})
  void idlingIsNoHang(String name) throws Exception {
    try (Machine machine = Machine.create(guest(name), OutputStream.nullOutputStream())) {
      RunLimits limits = new RunLimits();
      limits.cycles = Clock.cyclesIn(3);
      assertEquals("", Verdict.of(machine, machine.run(limits), true).details());
    }
  }

  @Test
  void aPanicThatPowersOffIsNormalButHasABacktrace() throws Exception {
    String source =
        """
        __attribute__((noipa)) void __panic(void) { asm volatile("li a7, 8; ecall"); for (;;); }
        __attribute__((section(".text.start"))) void start(void) { __panic(); asm(""); }
        """;
    Verdict verdict = verdict(image(CrossCompiler.in(directory).compileElf("off", source)));
    assertEquals(Kind.NORMAL, verdict.kind());
    assertTrue(verdict.isNews());
    assertSays(verdict.summary(), "panicked in start", "off.c:2", "powered off");
  }

  @Test
  void machineModeTicksDoNotHideTheFaultBehindAPanic() throws Exception {
    String source =
        """
        start: la t0, tick; csrw mtvec, t0; la t0, vector; csrw stvec, t0
          li t0, -1; csrw medeleg, t0; li t0, 0x80; csrw mie, t0
          li t0, 0x2004000; li t1, 1000; sd t1, (t0)
          li t0, 0x800; csrw mstatus, t0; la t0, culprit; csrw mepc, t0; mret
        culprit: ld a0, 8(zero)
        tick: li t0, 0x2004000; ld t1, (t0); addi t1, t1, 1000; sd t1, (t0); mret
        vector: jal panic
          .type panic, @function
        panic: j panic
          .size panic, 4
        """;
    MachineConfig config =
        image(CrossCompiler.in(directory).at(0x8000_0000L).assembleElf("ticks", source));
    config.firmware = MachineConfig.Firmware.NONE;
    assertSays(verdict(config).summary(), "load access fault on 0x8 in culprit", "panicked");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1: j 1b", "li a7, 8; ecall", "1: addi t1, t1, 1; j 1b"})
  void tellsOfADiskThatTheDriverBrokeHoweverTheRunEnds(String ending) throws Exception {
    String source =
        """
        li t0, 0x10001000; li t1, 8; sw t1, 0x38(t0); li t1, 1; sw t1, 0x44(t0)
        li t1, 15; sw t1, 0x70(t0); sw zero, 0x50(t0)
        """;
    MachineConfig config =
        image(CrossCompiler.in(directory).assembleElf("driver", source + ending));
    Path disk = Files.write(directory.resolve("disk.img"), new byte[512]);
    config.drives.add(new MachineConfig.Drive(disk, Disk.Mode.SNAPSHOT, 0));
    assertSays(verdict(config).details(), "the virtio disk stopped because");

    StringWriter log = new StringWriter();
    TraceOutput output = new TraceOutput(log, TraceOutput.EVERYTHING);
    GuestRuns.run(
        config, m -> Trace.attach(m, Set.of(Trace.Kind.ERRORS), Scope.everywhere(), output));
    assertSays(log.toString(), "error the virtio disk stopped because", "at 0x802000");
  }

  @Test
  void aTimeOutShowsEveryHart() throws Exception {
    MachineConfig config = guest("churn-buddy");
    config.harts = 2;
    try (Machine machine = Machine.create(config, OutputStream.nullOutputStream())) {
      machine.run(GuestRuns.briefly());
      RunLimits late = new RunLimits();
      late.timeOutIn(0);
      Verdict verdict = Verdict.of(machine, machine.run(late));
      assertEquals(Kind.TIMEOUT, verdict.kind());
      assertSays(verdict.details(), "Hart 0 is running", "in kern_init", "Hart 1 is stopped");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"best-fit", "page-fault", "user-mode", "timer", "rule10-monitor"})
  void aHealthyGuestGetsNoReport(String name) throws Exception {
    Verdict verdict = verdict(guest(name));
    assertEquals(Kind.NORMAL, verdict.kind());
    assertEquals("", verdict.details());
  }

  @Test
  void everyTrapLoopOfARandomlyDamagedKernelIsExplained() throws Exception {
    Random random = new Random(1);
    int loops = 0;
    for (int round = 0; round < 150; round++) {
      try (Machine machine = Machine.create(guest("page-fault"), OutputStream.nullOutputStream())) {
        RunLimits limits = new RunLimits();
        limits.steps = 100 + random.nextInt(30_000);
        machine.run(limits);
        for (int i = 0; i < 30; i++) {
          machine.ram.write(0x80200000L + 2 * random.nextInt(0x900), 2, random.nextInt());
        }
        machine.harts.get(0).registers[1 + random.nextInt(2)] ^= 1L << random.nextInt(64);
        machine.guestChanged();
        limits.steps += 100_000;
        limits.cycles = GuestRuns.briefly().cycles;
        Verdict verdict = Verdict.of(machine, machine.run(limits));
        if (verdict.stop().reason() == Stop.Reason.TRAP_LOOP) {
          loops++;
          assertSays(verdict.details(), "Backtrace", "#0");
        }
      }
    }
    assertTrue(loops > 20, loops + " trap loops");
  }
}
