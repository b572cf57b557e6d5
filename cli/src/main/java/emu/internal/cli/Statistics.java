package emu.internal.cli;

import emu.internal.core.Hart;
import emu.internal.machine.Machine;
import emu.internal.machine.Stop;
import java.util.Locale;

/** {@code --stats}. */
final class Statistics implements Tool {
  private long startNanos;

  @Override
  public void attach(Machine machine) {
    startNanos = System.nanoTime();
  }

  @Override
  public void finish(Machine machine, Stop stop) {
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    long instructions = 0;
    long traps = 0;
    for (Hart hart : machine.harts) {
      instructions += hart.retired();
      traps += hart.traps.log.count();
    }
    Messages.say(
        String.format(
            Locale.ROOT,
            "%d instructions, %d traps, %.3f s of guest time, %d KiB of RAM touched",
            instructions,
            traps,
            machine.clock.seconds(),
            machine.ram.bytesInUse() >> 10));
    Messages.say(
        String.format(
            Locale.ROOT,
            "%.3f s of real time, %.0f MIPS, %d regions compiled",
            seconds,
            instructions / seconds / 1e6,
            machine.engine.regionsCompiled()));
  }
}
