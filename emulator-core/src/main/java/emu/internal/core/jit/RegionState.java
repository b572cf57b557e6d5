package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.POP2;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.core.jit.Code.Local;
import emu.internal.mmu.Mmu;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;

/**
 * Where the guest's registers and budget are, at the point that the emitters have reached.
 *
 * <p>Outside small loops, locals are a write-through cache of the hart's register array. That costs
 * a store for most instructions, but makes leaving nearly free, and spares HotSpot keeping dead
 * values alive for the region's many exits.
 */
final class RegionState {
  private final Code code;
  private final Local[] locals = new Local[Registers.DISCARD];
  private final Local exitNumber;
  private final List<Exit> exits = new ArrayList<>();
  private final List<Label> exitLabels = new ArrayList<>();
  private final List<Label> exitRoutes = new ArrayList<>();

  /** For each set of deferred registers, where exits go to have it written back. */
  private final Map<Long, Label> writeBacks = new LinkedHashMap<>();

  final Local budget;
  final Local salt;

  /** The registers whose locals are up to date. */
  long cached;

  /** The registers that only the locals are sure to have, and that leaving must write back. */
  long deferred;

  /** The steps taken that the budget's local does not show yet. */
  int debt;

  /** Whether the next write will be overwritten before anything can see the register array. */
  boolean nextWriteIsPrivate;

  RegionState(Code code, long registersUsed) {
    this.code = code;
    budget = code.declare(int.class);
    exitNumber = code.declare(int.class);
    salt = code.declare(long.class);
    for (long rest = registersUsed; rest != 0; rest &= rest - 1) {
      locals[Long.numberOfTrailingZeros(rest)] = code.declare(long.class);
    }
  }

  /** Reads what other code may have changed: on entry, and after calling out. */
  void reload() {
    code.get(Code.HART).getField(Hart.class, "budget", long.class).op(L2I).set(budget);
    code.get(Code.HART).getField(Hart.class, "mmu", Mmu.class);
    code.getField(Mmu.class, "salt", long.class).set(salt);
    cached = 0;
    debt = 0;
  }

  /** Brings the hart's budget up to date, before calling out or returning. */
  void publishBudget() {
    settleDebt(0);
    code.get(Code.HART).get(budget).op(I2L).setField(Hart.class, "budget", long.class);
  }

  /** Changes the budget's local so that the debt becomes as given. */
  void settleDebt(int remaining) {
    code.increment(budget, remaining - debt);
    debt = remaining;
  }

  /** Leaves before the instruction at the pc, unless so many more steps are allowed. */
  void requireBudget(int steps, long pc) {
    code.get(budget).pushInt(steps + debt);
    code.jump(IF_ICMPLT, exit(Exit.Kind.INTERPRET, pc));
  }

  /** Pushes a register's value. */
  Code read(int register) {
    if (register == 0) {
      return code.pushLong(0);
    }
    cache(1L << register);
    return code.get(locals[register]);
  }

  void cache(long registers) {
    for (long rest = registers & ~cached; rest != 0; rest &= rest - 1) {
      int register = Long.numberOfTrailingZeros(rest);
      code.constant(Compiler.Constant.TABLE).pushInt(register).op(LALOAD).set(locals[register]);
    }
    cached |= registers;
  }

  /** Pops a value into a register. */
  void write(int register) {
    if (register == Registers.DISCARD) {
      code.op(POP2);
      return;
    }
    code.set(locals[register]);
    cached |= 1L << register;
    if (!nextWriteIsPrivate) {
      writeBack(1L << register & ~deferred);
    }
  }

  void writeBack(long registers) {
    for (long rest = registers; rest != 0; rest &= rest - 1) {
      int register = Long.numberOfTrailingZeros(rest);
      code.constant(Compiler.Constant.TABLE).pushInt(register).get(locals[register]).op(LASTORE);
    }
  }

  /** A label that leaves the region for a pc, from the present point. */
  Label exit(Exit.Kind kind, long pc) {
    exits.add(new Exit(kind, pc, debt));
    exitLabels.add(new Label());
    writeBacks.putIfAbsent(deferred, new Label());
    exitRoutes.add(writeBacks.get(deferred));
    return exitLabels.get(exitLabels.size() - 1);
  }

  /** Writes the code behind the exit labels, and returns the table that it indexes. */
  Exit[] finishExits() {
    Label leave = new Label();
    for (int i = 0; i < exits.size(); i++) {
      code.mark(exitLabels.get(i)).pushInt(i).set(exitNumber).jump(GOTO, exitRoutes.get(i));
    }
    for (Map.Entry<Long, Label> route : writeBacks.entrySet()) {
      code.mark(route.getValue());
      writeBack(route.getKey());
      code.jump(GOTO, leave);
    }
    code.mark(leave).get(Code.THIS).get(Code.HART).get(exitNumber).get(budget);
    code.call(Region.class, "leave", long.class, Hart.class, int.class, int.class).op(LRETURN);
    return exits.toArray(new Exit[0]);
  }
}
