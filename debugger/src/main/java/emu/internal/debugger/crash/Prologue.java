package emu.internal.debugger.crash;

import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.loader.Symbol;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Finds a function's caller by reading its code, for kernels that were built without -g. */
final class Prologue {
  private static final int LONGEST_FUNCTION = 1 << 14;

  private Prologue() {}

  /**
   * Looks for {@code addi sp,sp,-N} and {@code sd ra,M(sp)}.
   *
   * @param offset how far into the function the frame is
   */
  static @Nullable StackFrame callerOf(
      StackFrame frame, Symbol function, long offset, GuestCode code) {
    long start = frame.place() - offset;
    // A frame that has made a call has saved ra, even if the compiler put that code further on.
    long end =
        Math.min(frame.isCaller ? Math.max(function.size(), offset) : offset, LONGEST_FUNCTION);
    long size = 0;
    Instruction insn;
    for (long at = 0; at < end && (insn = code.at(start + at)) != null; at += insn.length) {
      if (insn.rs1 != Registers.SP) {
        continue;
      }
      if (insn.op == Op.ADDI && insn.rd == Registers.SP && insn.imm < 0 && size == 0) {
        size = -insn.imm;
      } else if (insn.op == Op.SD && insn.rs2 == Registers.RA) {
        OptionalLong saved = code.read64(frame.sp() + insn.imm);
        return saved.isEmpty() ? null : frame.calledFrom(saved.getAsLong(), frame.sp() + size);
      }
    }
    return frame.isCaller
        ? null
        : frame.calledFrom(frame.registers[Registers.RA], frame.sp() + size);
  }
}
