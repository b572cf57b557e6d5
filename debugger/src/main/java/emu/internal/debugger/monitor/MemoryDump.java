package emu.internal.debugger.monitor;

import emu.internal.core.Hart;
import emu.internal.core.isa.Alu;
import emu.internal.machine.Machine;
import emu.internal.mmu.Bus;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code xp}: physical memory, in the formats of GDB's {@code x}. */
final class MemoryDump {
  private static final int MOST_UNITS = 4096;
  private static final String SIZES = "bhwg";

  private int count = 1;
  private int size = 4;
  private char format = 'x';

  private MemoryDump() {}

  static String of(Machine machine, Hart hart, List<String> arguments) throws BadCommandException {
    boolean formatted = !arguments.isEmpty() && arguments.get(0).startsWith("/");
    if (arguments.size() != (formatted ? 2 : 1)) {
      throw new BadCommandException("xp needs one address, as in 'xp /4gx 0x80200000'");
    }
    MemoryDump dump = new MemoryDump();
    if (formatted) {
      dump.setFormat(arguments.get(0));
    }
    return dump.show(machine.bus, Addresses.parse(machine, hart, arguments.get(formatted ? 1 : 0)));
  }

  private void setFormat(String text) throws BadCommandException {
    Matcher parts = Pattern.compile("/(\\d{0,9})([bhwgxduc]{0,2})").matcher(text);
    if (!parts.matches()) {
      throw new BadCommandException(
          "'" + text + "' is not a format; give a count, one of b h w g, and one of x d u c");
    }
    count = parts.group(1).isEmpty() ? 1 : Integer.parseInt(parts.group(1));
    if (count < 1 || count > MOST_UNITS) {
      throw new BadCommandException("xp shows 1 to " + MOST_UNITS + " units at a time");
    }
    String letters = parts.group(2);
    for (int i = 0; i < letters.length(); i++) {
      char letter = letters.charAt(i);
      if (SIZES.indexOf(letter) >= 0) {
        size = 1 << SIZES.indexOf(letter);
      } else {
        format = letter;
      }
    }
    size = format == 'c' ? 1 : size;
  }

  private String show(Bus bus, long start) {
    StringBuilder text = new StringBuilder();
    int perLine = Math.min(8, 16 / size);
    for (int i = 0; i < count; i++) {
      long address = start + (long) i * size;
      if (!bus.isMemory(address, size)) {
        // Reading a device could change it.
        text.append(i % perLine == 0 ? "" : "\n");
        return text + "0x" + Long.toHexString(address) + " is not in RAM or ROM\n";
      }
      if (i % perLine == 0) {
        text.append(String.format("%016x:", address));
      }
      text.append(' ').append(unit(bus.read(address, size)));
      if ((i + 1) % perLine == 0 || i + 1 == count) {
        text.append('\n');
      }
    }
    return text.toString();
  }

  private String unit(long value) {
    return switch (format) {
      case 'd' -> Long.toString(Alu.signExtend(value, size));
      case 'u' -> Long.toUnsignedString(value);
      case 'c' ->
          value >= ' ' && value <= '~' ? "'" + (char) value + "'" : String.format("\\x%02x", value);
      default -> "0x" + HexFormat.of().toHexDigits(value, 2 * size);
    };
  }
}
