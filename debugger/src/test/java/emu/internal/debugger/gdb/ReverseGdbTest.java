package emu.internal.debugger.gdb;

import static emu.internal.debugger.gdb.Rig.assertInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stock GDB, going backwards. */
class ReverseGdbTest {
  private static final String WHERE = "info symbol $pc";

  private final Rig rig = new Rig();
  @TempDir Path folder;

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  @Test
  void findsTheWriterOfAWordAHundredMillionInstructionsAgo() throws Exception {
    String said =
        rig.start(Guests.built("stray-store.elf"))
            .gdb(
                "break notice",
                "continue",
                "print $minstret > 100000000",
                "delete",
                "watch memory.free_list",
                "reverse-continue",
                "bt",
                "print $minstret < 1000000",
                "kill");
    assertInOrder(
        said, "notice", "$1 = 1", "Old value", "New value", "#0", "clear_slots", "$2 = 1");
  }

  @Test
  void stepsBackThroughTrapsAndFunctionsToTheStart() throws Exception {
    String said =
        rig.start(Guests.built("user-mode.elf"))
            .gdb(
                "tbreak on_trap",
                "continue",
                "reverse-finish",
                "tbreak *($stvec)",
                "rc",
                "reverse-stepi",
                "x/i $pc",
                "print $priv",
                "rc",
                "print $pc",
                "reverse-stepi",
                "continue");
    assertInOrder(
        said,
        "ecall",
        "$1 = 0",
        "No more reverse-execution history",
        "0x1000",
        "No more reverse-execution history",
        "exited normally");
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void printsNothingTwice(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    Path elf = Guests.root().resolve("test-images/prebuilt/slub.elf");
    Rig alone = new Rig().load(elf);
    alone.machine.run(new RunLimits());
    String said =
        rig.start(elf).gdb("c", "break kern_entry", "break pmm_init", "rc", "rc", "delete", "c");
    assertInOrder(said, "halted", "Breakpoint 2, pmm_init", "Breakpoint 1, kern_entry", "halted");
    assertEquals(alone.printed(), rig.printed());
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void findsWhichHartWroteAndStepsBackTheChosenOne(EngineMode engine) throws Exception {
    rig.config.engine = engine;
    rig.config.harts = 2;
    rig.config.firmware = MachineConfig.Firmware.NONE;
    Path elf =
        CrossCompiler.in(folder)
            .at(0x8000_0000L)
            .assembleElf(
                "two",
                """
                    la s0, word
                    li s2, 50000
                count: addi s1, s1, 1
                    bne s1, s2, count
                    beqz a0, wait
                culprit: sd s1, 0(s0)
                1:  wfi
                    j 1b
                wait: ld t0, 0(s0)
                    beqz t0, wait
                seen: j seen
                    .data
                    .balign 8
                word: .quad 0
                """);
    String said =
        rig.start(elf)
            .gdb(
                "tbreak *seen",
                "continue",
                "watch {long} &word",
                "rc",
                WHERE,
                "delete",
                "reverse-stepi 3",
                "print $s1",
                "info threads",
                "thread 1",
                "set $n = $minstret",
                "reverse-stepi",
                "print $_thread",
                "print $n - $minstret");
    assertInOrder(
        said,
        "Thread 1 hit Temporary breakpoint 1",
        "Thread 2 hit Hardware watchpoint 2",
        "Old value = 50000\nNew value = 0",
        "culprit in",
        "$1 = 49999",
        "$2 = 1",
        "$3 = 1");
  }

  @Test
  void keepsEditsWhenThePastIsRunAgain() throws Exception {
    Path elf =
        CrossCompiler.in(folder)
            .assembleElf("edit", "li s1, 1\nedit: nop\nadd s2, s1, s1\nend: j end");
    String said =
        rig.start(elf)
            .gdb(
                "tbreak *edit",
                "c",
                "set $s1 = 20",
                "break *end",
                "c",
                "reverse-stepi 3",
                "print $s1",
                "c",
                "print $s2");
    assertInOrder(said, "$1 = 0", "$2 = 40");
  }

  @Test
  void stopsAtTheEndOfARecordingAndLooksBackFromIt() throws Exception {
    rig.limits.steps = 1000;
    String said =
        rig.start(Guests.built("timer.elf"))
            .gdb("continue", "print $minstret", "stepi", "reverse-stepi", "print $minstret");
    String end = "No more reverse-execution history";
    assertInOrder(said, end, "$1 = 1000", end, "$2 = 999");
  }

  @Test
  void isNotOfferedOnTheHostsClock() throws Exception {
    rig.config.hostClock = true;
    String said = rig.start(Guests.built("hello.elf")).gdb("stepi", "reverse-stepi", "continue");
    assertInOrder(said, "does not support this command", "exited normally");
  }
}
