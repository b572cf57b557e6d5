package emu.internal.machine.random;

import emu.internal.core.EngineMode;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A random M-mode image that always powers off. {@link Layout} makes its memory, {@link Body} its
 * code and {@link Kernel} its handlers.
 */
record RandomProgram(long seed, Path file, int harts) {
  /** Far more than any program takes. */
  static final long STEP_LIMIT = 200_000_000;

  /** One hart that does only what has a single right result, and prints that result. */
  static RandomProgram portable(long seed, Path directory) throws IOException {
    return write(seed, directory, true);
  }

  /** Adds timers, counters, racing harts, and changes to code and page tables with no fence. */
  static RandomProgram unrestricted(long seed, Path directory) throws IOException {
    return write(seed, directory, false);
  }

  private static RandomProgram write(long seed, Path directory, boolean portable)
      throws IOException {
    Dice dice = new Dice(seed);
    int harts = portable || !dice.oneIn(4) ? 1 : dice.between(2, Layout.MAX_HARTS);
    Layout layout = new Layout(dice, portable);
    Body body = new Body(dice, layout, portable);
    byte[] handlers = new Kernel(dice, layout, portable, harts).assemble(body.write());
    Path file = directory.resolve("random-" + seed + ".img");
    return new RandomProgram(
        seed, Files.write(file, layout.image(handlers, body.asm.bytes())), harts);
  }

  Rig start(EngineMode engine) {
    MachineConfig config = Rig.bare(file, engine);
    config.harts = harts;
    config.seed = seed % 2 == 0 ? 0 : seed;
    return new Rig(config);
  }
}
