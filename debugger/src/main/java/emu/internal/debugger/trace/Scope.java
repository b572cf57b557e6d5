package emu.internal.debugger.trace;

import emu.internal.debugger.crash.Places;
import emu.internal.loader.Symbol;
import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Privilege;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The code that a trace is limited to. */
public interface Scope {
  boolean contains(long pc, int privilege);

  static Scope everywhere() {
    return (pc, privilege) -> true;
  }

  /** Reads a function's name, or {@code 0xSTART-0xEND} with the end left out of the range. */
  static Scope parse(String text, Machine machine) throws SetupException {
    Matcher range = Pattern.compile("0x(\\p{XDigit}{1,16})-0x(\\p{XDigit}{1,16})").matcher(text);
    if (range.matches()) {
      long start = Long.parseUnsignedLong(range.group(1), 16);
      long end = Long.parseUnsignedLong(range.group(2), 16);
      if (Long.compareUnsigned(start, end) >= 0) {
        throw new SetupException("the range " + text + " is empty; put the lower address first");
      }
      return (pc, privilege) -> Long.compareUnsigned(pc - start, end - start) < 0;
    }
    Places places = new Places(machine);
    Symbol function = places.find(text);
    if (function == null || !function.function()) {
      String cause =
          places.hasSymbols()
              ? "the kernel has no function '" + text + "' (it may be inlined); name another"
              : "the kernel has no symbols in which to find '" + text + "'; add --symbols ELF";
      throw new SetupException(cause + ", or give a range such as 0x80200000-0x80200100");
    }
    return (pc, privilege) -> privilege != Privilege.USER && same(function, places.symbolAt(pc));
  }

  /** By address, since assembly may give one place several names. */
  private static boolean same(Symbol function, @Nullable Symbol found) {
    return found != null && found.address() == function.address();
  }
}
