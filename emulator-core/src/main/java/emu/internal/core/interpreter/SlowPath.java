package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Alu;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.trap.Cause;
import emu.internal.mmu.Access;
import emu.internal.mmu.Bus;
import emu.internal.mmu.Trap;

/** Runs the instructions that the fast paths of both engines leave, and turns faults into traps. */
public final class SlowPath {
  private SlowPath() {}

  /** Runs the instruction at the pc, as one step. */
  public static void execute(Hart hart, Instruction insn) {
    try {
      perform(hart, insn);
      hart.budget--;
    } catch (Trap trap) {
      trap(hart, trap.code, trap.value);
    }
  }

  /** Spends a step on entering a trap handler. */
  public static void trap(Hart hart, long cause, long value) {
    hart.traps.take(cause, value);
    hart.unretired++;
    hart.budget--;
  }

  static Trap illegal(Instruction insn) {
    return new Trap(Cause.ILLEGAL_INSTRUCTION, Integer.toUnsignedLong(insn.bits));
  }

  private static void perform(Hart hart, Instruction insn) {
    Op op = insn.op;
    long[] x = hart.registers;
    long a = x[insn.rs1];
    long b = x[insn.rs2];
    switch (op.format) {
      case REGISTER, UNARY, SHIFT, SHIFT_WORD -> x[insn.rd] = Alu.apply(op, a, b + insn.imm);
      case LOAD -> {
        long value = hart.mmu.load(a + insn.imm, op.accessSize());
        x[insn.rd] = op.signExtends() ? Alu.signExtend(value, op.accessSize()) : value;
      }
      case STORE -> hart.mmu.store(a + insn.imm, op.accessSize(), b);
      case LOAD_RESERVED, ATOMIC -> x[insn.rd] = atomic(hart, op, a, b);
      case CSR, CSR_IMMEDIATE -> SystemOps.accessCsr(hart, insn);
      case SYSTEM, TLB_FENCE -> {
        SystemOps.perform(hart, insn);
        return;
      }
      default -> floatingPoint(hart, insn, a, b);
    }
    hart.pc += insn.length;
  }

  private static long atomic(Hart hart, Op op, long address, long operand) {
    int size = op.accessSize();
    Bus bus = hart.mmu.bus;
    if (op.format == Format.LOAD_RESERVED) {
      hart.reservation = hart.mmu.translateAtomic(address, size, Access.LOAD, false);
      return Alu.signExtend(bus.read(hart.reservation, size), size);
    }
    boolean conditional = op == Op.SC_W || op == Op.SC_D;
    long physical = hart.mmu.translateAtomic(address, size, Access.STORE, !conditional);
    if (conditional) {
      boolean reserved = hart.reservation == physical;
      hart.reservation = Hart.NO_RESERVATION;
      if (reserved) {
        bus.write(physical, size, operand);
      }
      return reserved ? 0 : 1;
    }
    long old = Alu.signExtend(bus.read(physical, size), size);
    bus.write(physical, size, Alu.atomic(op, old, Alu.signExtend(operand, size)));
    return old;
  }

  private static void floatingPoint(Hart hart, Instruction insn, long a, long b) {
    Op op = insn.op;
    int mode = op.format.rounds() ? insn.imm : 0;
    if (mode == Instruction.DYNAMIC_ROUNDING) {
      mode = hart.csrs.roundingMode;
    }
    if ((hart.csrs.status & Status.FS) == 0 || mode > FloatOps.LAST_ROUNDING_MODE) {
      throw illegal(insn);
    }
    int flagsBefore = hart.fpu.flags;
    long[] x = hart.registers;
    if (op.format == Format.FLOAT_STORE) {
      hart.mmu.store(a + insn.imm, op.accessSize(), b);
    } else if (op.format == Format.FLOAT_LOAD) {
      long value = hart.mmu.load(a + insn.imm, op.accessSize());
      x[insn.rd] = op == Op.FLW ? value | FloatOps.SINGLE_BOX : value;
    } else {
      x[insn.rd] = FloatOps.apply(hart.fpu, op, a, b, x[insn.rs3()], mode);
    }
    if (op.format.operands.charAt(0) == 'f' || hart.fpu.flags != flagsBefore) {
      hart.csrs.status |= Status.FS;
    }
  }
}
