package emu.internal.cli;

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
    for (int i = 1; i < args.length; i++) {
      if (isValue(args[i]) && boot.image.isEmpty()) {
        boot.image = args[i];
      } else if (args[i].equals("--stats")) {
        boot.stats = true;
      } else if (i + 1 == args.length || !isValue(args[i + 1]) || !set(boot, args[i], args[++i])) {
        return null;
      }
    }
    return boot.image.isEmpty() ? null : boot;
  }

  private static boolean isValue(String arg) {
    return !arg.isEmpty() && !arg.startsWith("-");
  }

  private static boolean set(BootCommand boot, String option, String value) {
    switch (option) {
      case "--symbols" -> boot.machine.symbols = value;
      case "--memory" -> boot.machine.memory = value;
      case "--firmware" -> boot.machine.firmware = value;
      case "--guest-time" -> {
        boot.guestTime = decimal(value);
        return boot.guestTime != null;
      }
      case "--timeout" -> {
        boot.timeout = decimal(value);
        return boot.timeout != null;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Double decimal(String text) {
    try {
      return Double.valueOf(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
