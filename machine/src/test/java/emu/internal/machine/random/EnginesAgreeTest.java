package emu.internal.machine.random;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import emu.internal.core.EngineMode;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Run more with {@code -Demu.seeds=5000}, or one with {@code -Demu.firstSeed=N -Demu.seeds=1}. */
class EnginesAgreeTest {
  @TempDir Path directory;

  static LongStream seeds() {
    return Dice.seeds(40);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void randomProgramEndsInTheSameStateHoweverItIsRun(long seed) throws IOException {
    RandomProgram program = RandomProgram.unrestricted(seed, directory);
    Rig reference = program.start(EngineMode.INTERPRETER);
    assertEquals(
        Stop.Reason.POWER_OFF,
        reference.runToStep(RandomProgram.STEP_LIMIT).reason(),
        "" + program);
    long end = reference.machine.steps();
    if (!differencesAt(program, end).isEmpty()) {
      fail(firstDifference(program, end));
    }

    Dice dice = new Dice(seed);
    Rig interpreted = program.start(EngineMode.INTERPRETER);
    Rig compiled = program.start(EngineMode.JIT);
    for (long step = 0; step < end; ) {
      step += dice.between(1, dice.oneIn(2) ? 40 : (int) end / 10);
      assertEquals(interpreted.runToStep(step), compiled.runToStep(step));
      assertEquals(
          Map.of(),
          Rig.differences(interpreted.state(0), compiled.state(0)),
          "seed " + seed + ", in slices, at step " + step);
    }
    assertEquals(Map.of(), differences(reference, interpreted), "slices changed seed " + seed);
    assertEquals(Map.of(), differences(reference, compiled), "slices changed seed " + seed);
  }

  private static String firstDifference(RandomProgram program, long end) {
    long same = 0;
    long different = end;
    while (different - same > 1) {
      long middle = (same + different) / 2;
      if (differencesAt(program, middle).isEmpty()) {
        same = middle;
      } else {
        different = middle;
      }
    }
    Rig before = program.start(EngineMode.INTERPRETER);
    before.runToStep(same);
    return "seed %d: the JIT differs by step %d, which is at pc %x: %s"
        .formatted(
            program.seed(),
            different,
            before.machine.currentHart().pc,
            differencesAt(program, different));
  }

  private static Map<String, String> differencesAt(RandomProgram program, long step) {
    Rig interpreted = program.start(EngineMode.INTERPRETER);
    Rig compiled = program.start(EngineMode.JIT);
    interpreted.runToStep(step);
    compiled.runToStep(step);
    return differences(interpreted, compiled);
  }

  private static Map<String, String> differences(Rig expected, Rig actual) {
    return Rig.differences(expected.state(Layout.SIZE), actual.state(Layout.SIZE));
  }
}
