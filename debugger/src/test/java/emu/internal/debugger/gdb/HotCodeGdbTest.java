package emu.internal.debugger.gdb;

import static emu.internal.debugger.gdb.Rig.assertInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Stock GDB in a loop that has run many times before, and so may have been compiled. */
@ParameterizedClass
@EnumSource(names = {"INTERPRETER", "JIT"})
class HotCodeGdbTest {
  private static final String WHERE = "info symbol $pc";

  /** Rounds of 1000 passes, counted in s1. Each pass calls a function that adds 1 to a word. */
  private static final String LOOP =
      """
          la s0, word; li s1, 0; li s3, 0
      round: li s2, 1000
      pass: addi s1, s1, 1
          jal bump
      back: addi s2, s2, -1
          bnez s2, pass
      lap: la t1, store; lwu s4, 0(t1)
      looked: j round
      bump: ld t0, 0(s0)
      loaded: addi t0, t0, 1
      store: sd t0, 0(s0)
      stored: sd s1, 8(s0)
          ret
          .data
          .balign 8
      word: .quad 0, 0
      """;

  @TempDir static Path folder;
  @Parameter EngineMode engine;
  private final Rig rig = new Rig();

  @BeforeAll
  static void assemble() {
    CrossCompiler.in(folder).assembleElf("loop", LOOP);
  }

  /** Runs three rounds, then the commands. */
  private String afterWarmingUp(String... commands) throws Exception {
    rig.config.engine = engine;
    rig.start(folder.resolve("loop.elf"));
    rig.gdb("break *lap", "ignore 1 2", "continue", "disconnect");
    assertEquals(engine == EngineMode.JIT, rig.machine.engine.regionsCompiled() > 0);
    return rig.gdb(commands);
  }

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void breakpointsAndStepsStopAtTheExactInstructionAndPatchNothing() throws Exception {
    String said =
        afterWarmingUp(
            "break *store",
            "continue",
            "print $t0",
            "stepi",
            WHERE,
            "print {long} &word",
            "stepi 2",
            WHERE,
            "tbreak *looked",
            "jump *lap",
            "print/x $s4",
            "delete",
            "hbreak *loaded if $s1 == 3010",
            "continue",
            "print $t0");
    assertInOrder(
        said, "$1 = 3001", "stored in", "$2 = 3001", "back in", "$3 = 0x543023", "$4 = 3009");
  }

  @Test
  void watchpointsCatchEachAccessInBothDirections() throws Exception {
    String said =
        afterWarmingUp(
            "watch {long} &word",
            "continue",
            WHERE,
            "delete",
            "rwatch {long} &word",
            "continue",
            WHERE,
            "delete",
            "tbreak *lap",
            "continue",
            "awatch {long} &word",
            "reverse-continue",
            WHERE,
            "delete",
            "break *back",
            "reverse-continue",
            "print $s1");
    assertInOrder(
        said,
        "Old value = 3000\nNew value = 3001",
        "stored in",
        "Value = 3001",
        "loaded in",
        "Old value = 4000\nNew value = 3999",
        "store in",
        "$1 = 3999");
  }

  @Test
  void writtenCodeAndRegistersTakeEffectAndAreUndoneInReverse() throws Exception {
    String addFive = "0x00528293";
    String said =
        afterWarmingUp(
            "set {int} &loaded = " + addFive,
            "set $s1 = 0",
            "break *lap",
            "continue",
            "printf \"%d after %d\\n\", {long} &word, $s1",
            "reverse-continue",
            "reverse-continue",
            "continue",
            "continue",
            "printf \"%d again\\n\", {long} &word",
            "reverse-continue 2",
            "x/i loaded");
    assertInOrder(said, "8000 after 1000", "8000 again", "t0,t0,1");
  }
}
