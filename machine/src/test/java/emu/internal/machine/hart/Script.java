package emu.internal.machine.hart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import emu.internal.machine.board.MemoryMap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs a piece of assembly that checks itself with the macros of {@code script.S}. It starts in
 * M-mode with paging set up, and runs eight times over on each engine, so that the JIT compiles it.
 */
final class Script {
  private static final int LINE = 22;
  private static final int CAUSE = 24;
  private static final int ACTUAL = 30;
  private static final int EXPECTED = 31;

  private Script() {}

  static void passes(Path directory, String script) {
    List<String> lines = script.lines().toList();
    StringBuilder numbered = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      numbered.append("li x" + LINE + ", " + i + "\n" + lines.get(i) + "\n");
    }
    Path elf =
        CrossCompiler.in(directory)
            .at(MemoryMap.RAM_BASE)
            .march("rv64gc")
            .assembleElf("script", frame().replace("SCRIPT", numbered));
    for (EngineMode engine : List.of(EngineMode.INTERPRETER, EngineMode.JIT)) {
      Rig rig = new Rig(Rig.bare(elf, engine));
      Stop stop = rig.runToStep(10_000_000);
      long[] x = rig.machine.harts.get(0).registers;
      assertEquals(
          Stop.Reason.POWER_OFF,
          stop.reason(),
          "%s, at \"%s\": cause %x; last compared %x with %x"
              .formatted(engine, lines.get((int) x[LINE]), x[CAUSE], x[ACTUAL], x[EXPECTED]));
    }
  }

  private static String frame() {
    try (InputStream in = Script.class.getResourceAsStream("script.S")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
