package emu.internal.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import emu.internal.core.EngineMode;
import emu.internal.core.Hart;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/** A one-hart machine whose guest never ends, run a number of steps at a time. */
final class Guest {
  private static final long START_UP_LIMIT = 1_000_000_000;

  final Machine machine;
  final Hart hart;
  private final ByteArrayOutputStream console = new ByteArrayOutputStream();
  private final RunLimits limits = new RunLimits();

  Guest(Path image, EngineMode engine) throws SetupException {
    MachineConfig config = new MachineConfig();
    config.image = image;
    config.engine = engine;
    machine = Machine.create(config, console);
    hart = machine.harts.get(0);
  }

  /** Runs exactly so many steps. A step is an instruction, or the trap that it takes. */
  void run(long steps) {
    limits.steps = machine.steps() + steps;
    Stop stop = machine.run(limits);
    // The machine skips a loop that changes nothing, which would look very fast.
    if (stop.reason() != Stop.Reason.STEP_LIMIT || machine.clock.idleCycles() != 0) {
      throw new IllegalStateException("the guest stopped working: " + stop + "\n" + console());
    }
  }

  /** Runs {@code stride} steps at a time until the guest is ready to be measured. */
  void runUntil(BooleanSupplier ready, long stride) {
    while (!ready.getAsBoolean()) {
      if (machine.steps() > START_UP_LIMIT) {
        throw new IllegalStateException("the guest never began its work\n" + console());
      }
      run(stride);
    }
  }

  String console() {
    return console.toString(UTF_8);
  }
}
