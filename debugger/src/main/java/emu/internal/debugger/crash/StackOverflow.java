package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.isa.Registers;
import emu.internal.loader.Symbol;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Walk;
import org.jspecify.annotations.Nullable;

/** Recognises a kernel stack that has outgrown its room, with or without a guard page. */
final class StackOverflow {
  private static final String CURE =
      " Look in the backtrace for endless recursion or a large local array.";

  /** How far one oversized frame may plausibly carry sp past the end of its stack. */
  private static final int FARTHEST = 16 * Frame.SIZE;

  private StackOverflow() {}

  static @Nullable String explain(Fault fault) {
    long sp = fault.registers[Registers.SP];
    String overrun = explain(fault.places, sp);
    if (overrun != null || fault.access != Access.STORE) {
      return overrun;
    }
    long address = fault.trap.value;
    boolean onStack =
        (fault.insn != null && fault.insn.rs1 == Registers.SP)
            || (address - sp >= 0 && address - sp < Frame.SIZE && !isWritable(fault, sp));
    if (!onStack || fault.isMisaligned()) {
      return null;
    }
    for (long above = Frame.SIZE; above <= FARTHEST; above += Frame.SIZE) {
      if (isWritable(fault, address + above)) {
        return "This is a stack overflow: sp is "
            + (hex(sp) + ", and the stack ends at " + hex((address + above) & -Frame.SIZE) + ".")
            + CURE;
      }
    }
    return "The stack pointer is wrong: sp is "
        + (hex(sp) + ", and no stack is near. Check the code that last set it: the entry code,")
        + " the trap entry and sscratch, or a context switch.";
  }

  private static boolean isWritable(Fault fault, long address) {
    Walk walk = PageWalker.walk(fault.machine.ram, fault.regime, address, Access.STORE);
    return walk.fault() == null && fault.machine.ram.contains(walk.physical(), 1);
  }

  /** With no guard page nothing faults at once, but sp is then among the kernel's own bytes. */
  static @Nullable String explain(Places places, long sp) {
    Symbol stack = places.find("bootstack");
    Symbol under = places.symbolAt(sp);
    long excess = stack == null ? 0 : stack.address() - places.linked(sp);
    if (excess > 0 && (under != null || excess < FARTHEST)) {
      return "This is a stack overflow: sp is "
          + (hex(sp) + ", which is " + excess + " bytes below bootstack, so the stack has")
          + (" overwritten what lay there." + CURE);
    } else if (under != null && under.function() && under.size() > 0) {
      return "This is a stack overflow: sp is "
          + (hex(sp) + ", inside the code of " + Places.printable(under.name()) + "." + CURE);
    }
    return null;
  }
}
