package emu.internal.debugger.trace;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.debugger.crash.Places;
import emu.internal.loader.Symbol;
import emu.internal.mmu.Privilege;

/** Calls, tail calls and returns, indented by depth. */
final class CallTrace implements HartListener {
  private static final int DEEPEST = 32;

  private final Trace trace;
  private final Places places;

  /** Where the open calls will return to. A switch of threads makes this a guess. */
  private final long[] returns = new long[DEEPEST];

  private int depth;

  CallTrace(Trace trace) {
    this.trace = trace;
    this.places = trace.places;
  }

  @Override
  public boolean watchesInstructions() {
    return true;
  }

  @Override
  public void beforeInstruction(Hart hart, Instruction insn) {
    if (insn.op != Op.JAL && insn.op != Op.JALR) {
      return;
    }
    long target = ((insn.op == Op.JAL ? hart.pc : hart.registers[insn.rs1]) + insn.imm) & ~1L;
    if (insn.rd == Registers.RA) {
      call(hart, target, depth, "from");
      if (depth < DEEPEST) {
        returns[depth++] = hart.pc + insn.length;
      }
    } else if (insn.op == Op.JALR && insn.rs1 == Registers.RA) {
      returned(hart, target);
    } else if (hart.privilege != Privilege.USER && entersAnotherFunction(hart.pc, target)) {
      call(hart, target, Math.max(0, depth - 1), "by a jump from");
    }
  }

  private boolean entersAnotherFunction(long pc, long target) {
    Symbol function = places.functionAt(target);
    return function != null
        && function.address() == places.linked(target)
        && !function.equals(places.functionAt(pc));
  }

  private void call(Hart hart, long target, int indent, String how) {
    long pc = hart.pc;
    int privilege = hart.privilege;
    if (!trace.scope.contains(pc, privilege) && !trace.scope.contains(target, privilege)) {
      return;
    }
    long a0 = hart.registers[Registers.A0];
    long a1 = hart.registers[Registers.A1];
    long a2 = hart.registers[Registers.A2];
    trace.write(
        hart,
        privilege,
        "call",
        () ->
            "  ".repeat(indent)
                + places.name(target, privilege)
                + ("(" + hex(a0) + ", " + hex(a1) + ", " + hex(a2) + ") ")
                + (how + " " + places.name(pc, privilege)));
  }

  private void returned(Hart hart, long target) {
    int open = depth - 1;
    while (open >= 0 && returns[open] != target) {
      open--;
    }
    // With no match, the call was too deep to keep, or was another thread's.
    depth = open >= 0 ? open : depth == DEEPEST ? depth : 0;
    int indent = depth;
    long pc = hart.pc;
    int privilege = hart.privilege;
    long result = hart.registers[Registers.A0];
    if (trace.scope.contains(pc, privilege) || trace.scope.contains(target, privilege)) {
      trace.write(
          hart,
          privilege,
          "ret",
          () -> "  ".repeat(indent) + hex(result) + " to " + places.name(target, privilege));
    }
  }
}
