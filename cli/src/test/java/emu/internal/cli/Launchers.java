package emu.internal.cli;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.util.ArrayList;
import java.util.List;

/** Runs the real launchers of the checkout. */
final class Launchers {
  static final String EMU = Guests.root().resolve("bin/emu").toString();
  static final String QEMU = Guests.root().resolve("bin/qemu-system-riscv64").toString();

  private Launchers() {}

  /** A command line; each argument is its {@code toString}. */
  static List<String> command(String launcher, Object... arguments) {
    List<String> command = new ArrayList<>(List.of(launcher));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return command;
  }

  static Programs.Result emu(Object... arguments) {
    return emuWithInput("", arguments);
  }

  static Programs.Result emuWithInput(String input, Object... arguments) {
    return Programs.run(command(EMU, arguments), input, Programs.DEFAULT_TIMEOUT);
  }
}
