package emu.machine;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.Symbols;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;

/** Reads a stopped machine's symbols, memory and registers, and changes nothing. */
final class Inspector {
  private static final int FRAME_POINTER = 8;

  private final Machine machine;

  Inspector(Machine machine) {
    this.machine = machine;
  }

  long symbol(String name) {
    Symbol symbol = symbols().find(name);
    if (symbol != null) {
      return symbol.address();
    }
    throw new GuestException(
        symbols().isEmpty()
            ? "cannot find '" + name + "': the kernel has no symbols; give the builder its ELF"
            : "the kernel has no symbol '" + name + "'");
  }

  /** An address in hex, and in words if a symbol covers it. */
  String describe(long address) {
    String hex = "0x" + Long.toHexString(address);
    return symbols().at(address) == null ? hex : hex + " (" + symbols().describe(address) + ")";
  }

  private Symbols symbols() {
    KernelImage kernel = machine.kernel();
    return kernel == null ? Symbols.EMPTY : kernel.symbols();
  }

  byte[] readVirtual(long address, int length) {
    byte[] bytes = new byte[checked(length)];
    int mapped = new VirtualMemory(machine, machine.currentHart()).read(address, bytes);
    if (mapped < length) {
      throw new GuestException("no memory is mapped at " + describe(address + mapped));
    }
    return bytes;
  }

  byte[] readPhysical(long address, int length) {
    if (checked(length) > 0 && !machine.ram.contains(address, length)) {
      throw new GuestException(
          "the " + length + " bytes at 0x" + Long.toHexString(address) + " are not all in RAM");
    }
    byte[] bytes = new byte[length];
    machine.ram.read(address, bytes, 0, length);
    return bytes;
  }

  private static int checked(int length) {
    if (length < 0) {
      throw new IllegalArgumentException("the length is negative: " + length);
    }
    return length;
  }

  long register(int hartId, String name) {
    if (hartId < 0 || hartId >= machine.harts.size()) {
      throw new IllegalArgumentException(
          "there is no hart " + hartId + "; the machine has " + machine.harts.size());
    }
    Hart hart = machine.harts.get(hartId);
    if (name.equals("pc")) {
      return hart.pc;
    }
    for (int i = 0; i < Registers.DISCARD; i++) {
      String numbered = i < Registers.F0 ? "x" + i : "f" + (i - Registers.F0);
      if (name.equals(Registers.name(i))
          || name.equals(numbered)
          || (i == FRAME_POINTER && name.equals("fp"))) {
        return hart.registers[i];
      }
    }
    for (int number = 0; number < Csr.NUMBERS; number++) {
      if (Csr.find(number) != null && name.equals(Csr.nameOf(number))) {
        return hart.csrs.read(number);
      }
    }
    throw new IllegalArgumentException(
        "there is no register '" + name + "'; names are like pc, a0, x10, fa0 and satp");
  }
}
