package emu.internal.debugger.gdb;

import static emu.internal.debugger.gdb.Rig.assertInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.Clock;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stock GDB, going forwards. */
class RealGdbTest {
  private static final Path LAB2 = Guests.root().resolve("test-images/prebuilt/first-fit.elf");

  private final Rig rig = new Rig();
  @TempDir Path folder;

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void stepsFromResetAcrossThePagingSwitch(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    String said =
        rig.start(LAB2)
            .gdb(
                "x/i $pc",
                "stepi 5",
                "break *0x80200000",
                "continue",
                "print $priv",
                "stepi 7",
                "print/x $satp",
                "x/i $pc",
                "stepi 5",
                "info symbol $pc");
    assertInOrder(
        said,
        "0x1000:\tauipc",
        "0x0000000080000000",
        "Breakpoint 1, 0x0000000080200000",
        "$1 = 1",
        "$2 = 0x8000000000080",
        "sfence.vma",
        "kern_init in section .text");
  }

  @Test
  void linkAddressesWorkBeforePagingIsOn() throws Exception {
    String said =
        rig.start(LAB2)
            .gdb("disassemble kern_entry", "break kern_entry", "c", "next", "stepi 10", "bt 1");
    assertInOrder(
        said,
        "csrw\tsatp,t0",
        "the pc is really 0x80200000",
        "Breakpoint 1, kern_entry ()",
        "srli t0, t0, PGSHIFT",
        "#0  kern_init");
  }

  @Test
  void needsNoElfAndLetsTheGuestRunOnAfterLeaving() throws Exception {
    long address = rig.start(LAB2).machine.kernel().symbols().find("pmm_init").address();
    String hex = "0x" + Long.toHexString(address);
    assertInOrder(
        rig.gdbWithoutElf("show architecture", "break *" + hex, "continue"),
        "riscv:rv64",
        "Breakpoint 1, " + hex,
        "detached");
    assertEquals(Stop.Reason.HALTED, rig.awaitEnd().reason());
    assertInOrder(rig.printed(), "check_alloc_page() succeeded!");
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void readsEveryRegisterInEveryModeAndFollowsEcallAndSret(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    Path elf =
        CrossCompiler.in(folder)
            .assembleElf(
                "modes",
                """
                    la t0, handler; csrw stvec, t0
                    la t0, user; csrw sepc, t0
                    li t0, 3; fcvt.d.l fa0, t0
                down: sret
                    unimp
                user: ecall
                back: j back
                handler: la t0, back; csrw sepc, t0
                    sret
                """);
    String all = "info all-registers";
    String where = "info symbol $pc";
    String said =
        rig.start(elf)
            .gdb(
                all,
                "tbreak *down",
                "c",
                all,
                "si",
                where,
                all,
                "si",
                where,
                "si 4",
                where,
                "print $fa0.double",
                "stepi 300",
                where);
    assertInOrder(
        said,
        "prv:3",
        "prv:1",
        "user in",
        "satp",
        "mhartid",
        "prv:0",
        "handler in",
        "back in",
        "$1 = 3",
        "back in");
    assertFalse(said.contains("Could not") || said.contains("unavailable"), said);
    assertFalse(said.contains("halted"), "stepping round an idle loop is no news");
  }

  @Test
  void writesRegistersAndMemoryAndCallsFunctions() throws Exception {
    String said =
        rig.start(Guests.built("hello.elf"))
            .gdb(
                "break guest_main",
                "continue",
                "set $t3 = 77",
                "set $ft1.double = 1.5",
                "set $sscratch = 0x55",
                "set $frm = 2",
                "set $mhartid = 9",
                "set {long} end = 0x7d2a2423",
                "maintenance flush register-cache",
                "printf \"%d %.1f %x %x %lx\\n\", $t3, $ft1.double, $sscratch, $fcsr, {long} end",
                "call cputchar('!')",
                "x/x 0x10000000",
                "continue");
    assertInOrder(
        said,
        "Could not write register \"mhartid\"",
        "77 1.5 55 40 7d2a2423",
        "Cannot access memory at address 0x10000000",
        "exited normally");
    assertInOrder(rig.printed(), "!Hello from S-mode.");
  }

  @Test
  void watchesWritesReadsAccessesAndRegisters() throws Exception {
    Path elf =
        CrossCompiler.in(folder)
            .assembleElf(
                "watch",
                """
                    la s0, word; li s1, 5
                first: sd s1, 0(s0)
                    sd s1, 8(s0)
                    ld s2, 0(s0)
                read: sd zero, 0(s0)
                cleared: nop; nop; li t0, 42
                set: j set
                    .data
                    .balign 8
                word: .quad 0, 0
                """);
    String where = "info symbol $pc";
    String said =
        rig.start(elf)
            .gdb(
                "break *first",
                "c",
                "watch {long} &word",
                "c",
                "delete",
                "rwatch {long} &word",
                "c",
                where,
                "delete",
                "awatch {long} &word",
                "c",
                where,
                "delete",
                "watch $t0",
                "c",
                where);
    assertInOrder(
        said,
        "Old value = 0\nNew value = 5",
        "Value = 5",
        "read in",
        "Old value = 5\nNew value = 0",
        "cleared in",
        "New value = 42",
        "set in");
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void changesNothingInTheRun(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    Path elf = Guests.built("rule04-accessed-dirty.elf");
    Rig alone = new Rig().load(elf);
    alone.machine.run(new RunLimits());
    String said =
        rig.start(elf)
            .gdb(
                "break check",
                "break check_equal",
                "continue",
                "x/2i $pc",
                "monitor info mem",
                "x/64gx 0",
                "next",
                "continue",
                "stepi 50",
                "continue",
                "finish",
                "delete",
                "continue");
    assertInOrder(said, "exited normally");
    assertFalse(said.contains("ebreak"), said);
    rig.awaitEnd();
    assertEquals(alone.printed(), rig.printed());
    assertEquals(alone.machine.clock.cycles(), rig.machine.clock.cycles());
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void ctrlCStopsAnIdleGuestWhichCanThenBeStepped(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    Path elf = Guests.built("shell.elf");
    rig.load(elf).machine.console.input.host.setOpen(true);
    rig.start();
    Path running = folder.resolve("running");
    String ctrlC = "shell (until [ -e '" + running + "' ]; do sleep 0.1; done; kill -INT $PPID) &";
    FutureTask<String> session =
        new FutureTask<>(() -> rig.gdb(ctrlC, "continue", "stepi 25", "print 1", "kill"));
    new Thread(session).start();
    while (!rig.printed().contains("$ ") && !session.isDone()) {
      Thread.sleep(20);
    }
    Files.createFile(running);
    assertInOrder(session.get(), "received signal SIGINT", "$1 = 1", "killed");
    assertEquals(Stop.Reason.PAUSED, rig.awaitEnd().reason());
  }

  @Test
  void readingSetsNoAccessedBitAndReachesNoDevice() throws Exception {
    String said =
        rig.start(Guests.built("rule04-accessed-dirty.elf"))
            .gdb(
                "break load_from",
                "continue",
                "x/wx 0x1000",
                "x/bx 0x10000000",
                "monitor translate 0x1000",
                "finish",
                "monitor translate 0x1000");
    assertInOrder(
        said, "0x00008067", "Cannot access memory", "----XWRV -> 4 KiB", "-A--XWRV -> 4 KiB");
  }

  @Test
  void timeStandsStillWhileStoppedEvenOnTheHostsClock() throws Exception {
    rig.config.hostClock = true;
    String said =
        rig.start(Guests.built("timer.elf"))
            .gdb(
                "break guest_main",
                "continue",
                "set $before = $time",
                "shell sleep 0.05",
                "maintenance flush register-cache",
                "print $time - $before");
    assertInOrder(said, "$1 = 0\n");
  }

  @Test
  void findsTheGuestWhereTheLastConnectionLeftIt() throws Exception {
    rig.start(LAB2).gdb("break kern_init", "break pmm_init", "continue", "disconnect");
    String said = rig.gdb("info symbol $pc", "continue", "bt 1");
    assertInOrder(said, "kern_init in", "halted", "Program stopped", "#0  kern_init");
  }

  @Test
  void haltingReachesALimitOnUnpacedTime() throws Exception {
    rig.limits.cycles = Clock.cyclesIn(30);
    assertInOrder(rig.start(LAB2).gdb("break *0x1234", "continue"), "halted", "exited normally");
    assertEquals(Stop.Reason.HALTED, rig.awaitEnd().reason());
  }

  @Test
  void guestTimeRunsOutUnderGdbToo() throws Exception {
    rig.limits.cycles = Clock.cyclesIn(2.5);
    assertInOrder(rig.start(Guests.built("timer.elf")).gdb("continue"), "time ran out", "exited");
    assertEquals(Stop.Reason.GUEST_TIME, rig.awaitEnd().reason());
  }

  @Test
  void reportsTheGuestsFailure() throws Exception {
    assertInOrder(rig.start(Guests.built("failure.elf")).gdb("continue"), "exited with code 01");
  }

  @Test
  void stopsInATrapLoopAndExplainsIt() throws Exception {
    String said = rig.start(Guests.built("trap-loop.elf")).gdb("continue", "print/x $stvec");
    assertInOrder(said, "emu: ", "store page fault", "Program stopped", "$1 = 0xdead0000");
    assertEquals(Stop.Reason.TRAP_LOOP, rig.awaitEnd().reason());
  }

  @Test
  void showsHartsAsThreads() throws Exception {
    rig.config.harts = 2;
    String said =
        rig.start(Guests.built("sbi-hsm.elf"))
            .gdb(
                "info threads",
                "break second_hart_main",
                "continue",
                "print $mhartid",
                "stepi",
                "thread 1",
                "stepi",
                "print $mhartid",
                "monitor info registers",
                "delete",
                "continue");
    assertInOrder(
        said,
        "hart 0, M-mode, running",
        "hart 1, M-mode, stopped",
        "Thread 2 hit Breakpoint 1",
        "$1 = 1",
        "$2 = 0",
        "hart 0, S-mode",
        "exited normally");
  }

  @Test
  void offersTheMonitor() throws Exception {
    String said =
        rig.start(LAB2)
            .gdb("b pmm_init", "c", "monitor translate $pc", "monitor cont", "monitor quit");
    assertInOrder(said, "level 2: entry 511", "1 GiB page 0x80000000", "GDB is in control");
    assertEquals(Stop.Reason.PAUSED, rig.awaitEnd().reason());
  }
}
