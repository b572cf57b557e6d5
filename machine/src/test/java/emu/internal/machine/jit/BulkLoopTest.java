package emu.internal.machine.jit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fill and copy loops, which compiled code runs a page at a time. */
class BulkLoopTest {
  private static final long AREA = 0x80100000L;
  private static final int AREA_BYTES = 5 * 4096;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void anyLengthAlignmentAndOverlapGivesWhatTheInterpreterDoesAtEveryStop(long seed) {
    Random random = new Random(seed);
    StringBuilder program = new StringBuilder(scramble());
    for (int i = 0; i < 40; i++) {
      program.append(loop(random));
    }
    program.append("j power_off\n");
    Rig interpreted = start(EngineMode.INTERPRETER, program);
    Rig compiled = start(EngineMode.JIT, program);

    Stop stop;
    long step = 0;
    do {
      step += 1 + random.nextInt(20_000);
      stop = interpreted.runToStep(step);
      assertEquals(stop, compiled.runToStep(step));
      assertEquals(Map.of(), Rig.differences(interpreted.state(), compiled.state()), "at " + step);
    } while (stop.reason() == Stop.Reason.STEP_LIMIT);
    assertEquals(Stop.Reason.POWER_OFF, stop.reason());
  }

  private Rig start(EngineMode engine, CharSequence program) {
    return new Rig(Rig.assembled(directory, engine, program.toString()));
  }

  private static String scramble() {
    return """
    li a0, %d; li a1, %d; li t0, 1; li t1, 0x5851f42d4c957f2d
    1: mul t0, t0, t1; addi t0, t0, 1; sd t0, (a0); addi a0, a0, 8; bne a0, a1, 1b
    """
        .formatted(AREA, AREA + AREA_BYTES);
  }

  private static String loop(Random random) {
    int log = random.nextInt(4);
    int size = 1 << log;
    int alignment = random.nextInt(8) == 0 ? 1 : size;
    int length = size * (1 + random.nextInt((random.nextBoolean() ? 100 : 9000) / size));
    long to = AREA + 64 + (random.nextInt(9000) & -alignment);
    long near = to + ((random.nextInt(64) - 32) & -alignment);
    long from = random.nextBoolean() ? near : AREA + (random.nextInt(9000) & -alignment);
    String body =
        switch (random.nextInt(4)) {
          case 0 -> "s@ t0, (a0); addi a0, a0, #";
          case 1 -> "addi a0, a0, #; s@ t0, -#(a0)";
          case 2 -> "l@ t0, (a1); addi a0, a0, #; addi a1, a1, #; s@ t0, -#(a0)";
          default -> "addi a1, a1, #; l@ t0, -#(a1); s@ t0, (a0); addi a0, a0, #";
        };
    return "li a0, %d; li a1, %d; li a2, %d; li t0, %d\n1: %s; bne a0, a2, 1b\n"
        .formatted(
            to,
            from,
            to + length,
            random.nextLong(),
            body.replace('@', "bhwd".charAt(log)).replace("#", Integer.toString(size)));
  }
}
