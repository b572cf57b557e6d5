package emu.internal.debugger.crash;

import emu.internal.core.isa.Registers;
import emu.internal.core.trap.TrapRecord;
import emu.internal.mmu.Privilege;
import org.jspecify.annotations.Nullable;

/** One line of a backtrace. */
final class StackFrame {
  final long pc;
  final long[] registers;
  final int privilege;

  /** Whether the pc is a return address. */
  final boolean isCaller;

  /** The trap that interrupted this frame, if the frames before it are that trap's handler. */
  final @Nullable TrapRecord trap;

  private StackFrame(
      long pc, long[] registers, int privilege, boolean isCaller, @Nullable TrapRecord trap) {
    this.pc = pc;
    this.registers = registers;
    this.privilege = privilege;
    this.isCaller = isCaller;
    this.trap = trap;
  }

  static StackFrame innermost(long pc, long[] registers, int privilege) {
    return new StackFrame(pc, registers, privilege, false, null);
  }

  static StackFrame interruptedBy(TrapRecord trap) {
    return new StackFrame(trap.pc, trap.registers(), trap.privilege, false, trap);
  }

  StackFrame calledFrom(long returnAddress, long[] callerRegisters) {
    return new StackFrame(returnAddress, callerRegisters, privilege, true, null);
  }

  StackFrame calledFrom(long returnAddress, long sp) {
    long[] callerRegisters = registers.clone();
    callerRegisters[Registers.SP] = sp;
    return calledFrom(returnAddress, callerRegisters);
  }

  /** In a caller this is inside the call, since what follows may be another line or function. */
  long place() {
    return isCaller ? pc - 1 : pc;
  }

  long sp() {
    return registers[Registers.SP];
  }

  boolean isUser() {
    return privilege == Privilege.USER;
  }
}
