package emu.internal.cli;

import emu.internal.core.EngineMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest {@code emu boot} lines without loading picocli, which takes longer than a
 * whole lab2 boot. It decides nothing of its own: any other line, and any mistake, goes to picocli.
 */
final class PlainBootLine {
  private PlainBootLine() {}

  static @Nullable BootCommand parse(String[] args) {
    if (args.length < 2 || !args[0].equals("boot")) {
      return null;
    }
    BootCommand boot = new BootCommand();
    try {
      for (int i = 1; i < args.length; i++) {
        String arg = args[i];
        int equals = arg.indexOf('=');
        boolean understood;
        if (isValue(arg)) {
          understood = boot.image.isEmpty();
          boot.image = arg;
        } else if (equals > 0) {
          understood = set(boot, arg.substring(0, equals), arg.substring(equals + 1));
        } else {
          understood = raise(boot, arg) || (++i < args.length && set(boot, arg, args[i]));
        }
        if (!understood) {
          return null;
        }
      }
    } catch (NumberFormatException picocliWillSayWhy) {
      return null;
    }
    return boot.image.isEmpty() ? null : boot;
  }

  private static boolean isValue(String arg) {
    return !arg.isEmpty() && !arg.startsWith("-");
  }

  private static boolean raise(BootCommand boot, String flag) {
    switch (flag) {
      case "--stats" -> boot.stats = true;
      case "--lint" -> boot.trace.lint = true;
      case "--wait" -> boot.debug.waitAtStart = true;
      case "--disk-snapshot" -> boot.machine.diskSnapshot = true;
      default -> {
        return false;
      }
    }
    return true;
  }

  private static boolean set(BootCommand boot, String option, String value) {
    switch (option) {
      case "--symbols" -> boot.machine.symbols = value;
      case "--memory" -> boot.machine.memory = value;
      case "--firmware" -> boot.machine.firmware = value;
      case "--harts" -> boot.machine.harts = Integer.parseInt(value);
      case "--disk" -> boot.machine.disks.add(value);
      case "--seed" -> boot.seed = Long.parseLong(value);
      case "--guest-time" -> boot.guestTime = Double.valueOf(value);
      case "--timeout" -> boot.timeout = Double.valueOf(value);
      case "--gdb" -> boot.debug.gdb = value;
      case "--trace" -> boot.trace.kinds = value;
      case "--engine" -> {
        return setEngine(boot.machine, value);
      }
      default -> {
        return false;
      }
    }
    return isValue(value);
  }

  private static boolean setEngine(MachineOptions machine, String name) {
    for (EngineMode mode : EngineMode.values()) {
      if (mode.name().toLowerCase(Locale.ROOT).equals(name)) {
        machine.engine = mode;
        return true;
      }
    }
    return false;
  }
}
