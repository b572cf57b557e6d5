package emu.internal.debugger.monitor;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import emu.internal.debugger.crash.Places;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;

/** Addresses as the monitor reads and shows them. */
final class Addresses {
  private Addresses() {}

  /** A sum of numbers, symbols and registers. */
  static long parse(Machine machine, Hart hart, String text) throws BadCommandException {
    long sum = 0;
    for (String term : text.split("\\+", -1)) {
      sum += term.startsWith("$") ? register(hart, term.substring(1)) : constant(machine, term);
    }
    return sum;
  }

  /** The address in hex, with the symbol that holds it if there is one. */
  static String describe(Machine machine, long address) {
    return new Places(machine).address(address, Privilege.SUPERVISOR);
  }

  private static long register(Hart hart, String name) throws BadCommandException {
    if (name.equals("pc")) {
      return hart.pc;
    }
    for (int i = 0; i < Registers.F0; i++) {
      if (name.equals(Registers.name(i)) || name.equals("x" + i)) {
        return hart.registers[i];
      }
    }
    for (Csr csr : Csr.values()) {
      if (name.equals(Csr.nameOf(csr.number))) {
        return hart.csrs.read(csr.number);
      }
    }
    throw new BadCommandException("there is no register $" + name + "; see 'info registers'");
  }

  private static long constant(Machine machine, String term) throws BadCommandException {
    KernelImage kernel = machine.kernel();
    Symbol symbol = kernel == null ? null : kernel.symbols().find(term);
    if (symbol != null) {
      return symbol.address();
    }
    try {
      boolean hex = term.startsWith("0x") || term.startsWith("0X");
      return hex ? Long.parseUnsignedLong(term.substring(2), 16) : Long.parseUnsignedLong(term);
    } catch (NumberFormatException e) {
      throw new BadCommandException(
          "'" + term + "' is neither a symbol nor a number; write hex like 0x80200000");
    }
  }
}
