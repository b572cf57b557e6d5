package emu.internal.machine.random;

import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.guests.Programs;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares registers, traps, memory and page tables with QEMU's. Where the specification leaves a
 * choice or QEMU is wrong, the generator says so at each test of {@code portable}.
 */
class QemuAgreesTest {
  @TempDir Path directory;

  static LongStream seeds() {
    return Dice.seeds(30);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void randomProgramPrintsWhatItDoesOnQemu(long seed) throws IOException {
    RandomProgram program = RandomProgram.portable(seed, directory);
    String command = "qemu-system-riscv64 -M virt -display none -monitor none -serial stdio -bios";
    List<String> qemu = new ArrayList<>(List.of(command.split(" ")));
    qemu.add(program.file().toString());
    List<String> expected =
        Programs.run(qemu, "", Programs.DEFAULT_TIMEOUT).checkedOutput().lines().toList();
    assertEquals(2 * Layout.PAGE / Long.BYTES, expected.size());

    for (EngineMode engine : List.of(EngineMode.INTERPRETER, EngineMode.JIT)) {
      Rig rig = program.start(engine);
      assertEquals(Stop.Reason.POWER_OFF, rig.runToStep(RandomProgram.STEP_LIMIT).reason());
      List<String> actual = rig.output().lines().toList();
      List<String> differences = new ArrayList<>();
      for (int i = 0; i < expected.size(); i++) {
        if (!expected.get(i).equals(actual.get(i))) {
          differences.add(Kernel.describe(i) + ": " + actual.get(i) + ", not " + expected.get(i));
        }
      }
      assertEquals(List.of(), differences, "seed " + seed + " on " + engine);
    }
  }
}
