package emu.internal.grader.alloc;

import emu.internal.guests.Guests;
import emu.internal.machine.MachineConfig;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Checks the kernels that test-images builds. */
final class Kernels {
  private Kernels() {}

  static AllocCheck.Result check(String guest) {
    return check(guest, settings -> {});
  }

  static AllocCheck.Result check(String guest, Consumer<AllocCheck.Settings> options) {
    return check(Guests.built(guest + ".elf"), options);
  }

  static AllocCheck.Result check(Path image, Consumer<AllocCheck.Settings> options) {
    MachineConfig config = new MachineConfig();
    config.image = image;
    AllocCheck.Settings settings = new AllocCheck.Settings();
    options.accept(settings);
    return AllocCheck.run(config, settings);
  }

  /** Names the functions of the guests that have a pool and no page allocator. */
  static void usePool(AllocCheck.Settings settings) {
    settings.alloc = "pool_alloc";
    settings.free = "pool_free";
    settings.startAt = "pool_ready";
  }

  static void assertHas(String text, String... parts) {
    for (String part : parts) {
      if (!text.contains(part)) {
        throw new AssertionError("no '" + part + "' in:\n" + text);
      }
    }
  }
}
