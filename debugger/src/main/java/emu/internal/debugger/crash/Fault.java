package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.isa.Disassembler;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.debugger.monitor.WalkText;
import emu.internal.machine.Machine;
import emu.internal.mmu.Access;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One trap, with all that is needed to explain it. */
final class Fault {
  final Machine machine;
  final Hart hart;
  final TrapRecord trap;
  final Places places;
  final GuestCode code;
  final long[] registers;
  final @Nullable Instruction insn;
  final @Nullable Access access;
  final Regime regime;

  Fault(Machine machine, Hart hart, TrapRecord trap) {
    this.machine = machine;
    this.hart = hart;
    this.trap = trap;
    places = new Places(machine);
    code = new GuestCode(machine, hart);
    registers = trap.registers();
    insn = code.trapping(trap);
    access = TrapText.access(trap);
    regime = access == Access.FETCH ? TrapText.fetchRegime(trap) : trap.regime;
  }

  boolean inKernel() {
    return trap.privilege != Privilege.USER;
  }

  /** Such as {@code load page fault on 0x0 in f (a.c:3)}. */
  String headline() {
    long ra = registers[Registers.RA];
    if (inKernel() && places.functionAt(trap.pc) == null && isWild() && code.followsCall(ra)) {
      String where = access == Access.FETCH ? "" : " at pc " + hex(trap.pc);
      return TrapText.what(trap)
          + where
          + ", after a call "
          + places.source(ra - 1, trap.privilege);
    }
    boolean pcIsSaid = access == Access.FETCH && trap.pc == trap.value;
    if (pcIsSaid && (!inKernel() || places.symbolAt(trap.pc) == null)) {
      return TrapText.what(trap) + (inKernel() ? "" : " in user code");
    }
    return TrapText.what(trap) + " " + places.source(trap.pc, trap.privilege);
  }

  /** Whether the pc itself is at fault: there is no code there. */
  boolean isWild() {
    return access == Access.FETCH || (insn != null && insn.bits == 0);
  }

  /** Adds the instruction, the likely reason and the page walk. */
  void explain(Report report) {
    if (insn != null && trap.cause >= 0) {
      report.list("The instruction, in " + Privilege.letter(trap.privilege) + "-mode", text(insn));
    }
    for (String reason : reasons()) {
      report.paragraph(reason);
    }
    if (access != null && regime.isPaged() && !isMisaligned()) {
      report.list("The page walk", WalkText.lines(machine.ram, regime, trap.value, access));
    }
  }

  boolean isMisaligned() {
    return trap.cause == Cause.LOAD_MISALIGNED || trap.cause == Cause.STORE_MISALIGNED;
  }

  private List<String> text(Instruction instruction) {
    String line =
        places.address(trap.pc, trap.privilege) + ":  " + Disassembler.text(instruction, trap.pc);
    if (access != null && instruction.rs1 != 0) {
      line += "   # " + Registers.name(instruction.rs1) + " = " + hex(registers[instruction.rs1]);
    }
    return List.of(line);
  }

  private List<String> reasons() {
    List<String> reasons = new ArrayList<>();
    String overflow = inKernel() ? StackOverflow.explain(this) : null;
    if (overflow != null) {
      reasons.add(overflow);
    }
    if (inKernel() && places.functionAt(trap.pc) != null && code.wasOverwritten(trap.pc)) {
      reasons.add(
          "The code here is not what was loaded: something has overwritten it."
              + (overflow != null ? "" : " To find what, use GDB: watch *(int *)" + hex(trap.pc)));
    } else if (overflow == null) {
      if (access != null) {
        reasons.add(MemoryFaults.explain(this, access));
      } else if (insn != null && Cause.isFault(trap.cause)) {
        reasons.add(InstructionFaults.explain(this, insn));
      }
    }
    return reasons;
  }

  /** How the hart may have come to a pc where there is no code. */
  String wildJump() {
    long ra = registers[Registers.RA];
    if (trap.pc == trap.vector) {
      return "This is the trap vector.";
    } else if ((ra & ~1L) == trap.pc) {
      return "ra holds the same address, so a function returned here: its saved return address was"
          + " overwritten, as by overrunning a local array, or a new thread's context is wrong.";
    }
    return "Look for a call through a function pointer that was never set, or a trap return with a"
        + (" wrong epc; ra is " + places.address(ra, trap.privilege) + ".");
  }
}
