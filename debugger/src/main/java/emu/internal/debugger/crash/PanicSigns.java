package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.loader.Symbol;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Privilege;
import org.jspecify.annotations.Nullable;

/**
 * Tells quickly whether a hart may be inside the kernel's panic function. A panic never returns, so
 * a return address that points into it is enough to go on, and no call-frame data is needed.
 */
final class PanicSigns {
  /** Deeper than a monitor and its console driver go, with a trap frame on top. */
  private static final int STACK_BYTES = 1536;

  private PanicSigns() {}

  /** {@code panic}, {@code __panic} or {@code kernel_panic}, but not {@code is_panic} the flag. */
  static boolean isPanic(@Nullable Symbol symbol) {
    return symbol != null
        && symbol.function()
        && (symbol.name().equals("panic") || symbol.name().endsWith("_panic"));
  }

  static boolean areShownBy(Machine machine, Hart hart) {
    if (hart.privilege == Privilege.USER || hart.state == Hart.State.STOPPED) {
      return false;
    }
    Places places = new Places(machine);
    if (isPanic(places.symbolAt(hart.pc))) {
      return true;
    }
    Symbol panic = places.find("__panic");
    panic = panic != null ? panic : places.find("panic");
    if (panic == null || !panic.function()) {
      return false;
    }
    boolean found = returnsInto(panic, hart.registers[Registers.RA]);
    VirtualMemory memory = new VirtualMemory(machine, hart);
    long sp = hart.registers[Registers.SP] & -Long.BYTES;
    long physical = 0;
    for (int offset = 0; offset < STACK_BYTES && !found; offset += Long.BYTES) {
      boolean newPage = offset == 0 || ((sp + offset) & Frame.OFFSET_MASK) == 0;
      physical = newPage ? memory.physical(sp + offset) : physical + Long.BYTES;
      if (!machine.ram.contains(physical, Long.BYTES)) {
        break;
      }
      found = returnsInto(panic, machine.ram.read(physical, Long.BYTES));
    }
    return found;
  }

  /** The end counts, since a call to a monitor may be the last instruction. */
  private static boolean returnsInto(Symbol function, long address) {
    long offset = address - function.address();
    return offset > 0 && offset <= function.size();
  }
}
