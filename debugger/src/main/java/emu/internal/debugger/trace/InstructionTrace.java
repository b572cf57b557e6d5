package emu.internal.debugger.trace;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.isa.Disassembler;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Registers;
import emu.internal.debugger.crash.Places;
import java.util.HashSet;
import java.util.Set;

/** Each instruction, with the registers that it reads. */
final class InstructionTrace implements HartListener {
  private record Code(long pc, int bits) {}

  private final Trace trace;
  private final boolean firstTimeOnly;
  private final Set<Code> seen = new HashSet<>();

  InstructionTrace(Trace trace, boolean firstTimeOnly) {
    this.trace = trace;
    this.firstTimeOnly = firstTimeOnly;
  }

  @Override
  public boolean watchesInstructions() {
    return true;
  }

  @Override
  public void beforeInstruction(Hart hart, Instruction insn) {
    long pc = hart.pc;
    if (firstTimeOnly && !seen.add(new Code(pc, insn.bits))) {
      return;
    }
    int privilege = hart.privilege;
    long first = hart.registers[insn.rs1];
    long second = hart.registers[insn.rs2];
    trace.event(hart, "insn", () -> line(insn, pc, privilege, first, second));
  }

  private String line(Instruction insn, long pc, int privilege, long first, long second) {
    String text = Disassembler.text(insn, pc);
    if (insn.op.format == Format.JUMP) {
      String target = trace.places.name(pc + insn.imm, privilege);
      text += target.startsWith("0x") ? "" : " <" + target + ">";
    }
    String inputs = input(insn.rs1, first) + (insn.rs2 == insn.rs1 ? "" : input(insn.rs2, second));
    String place = Trace.padded(trace.places.address(pc, privilege), 44);
    return place + (inputs.isEmpty() ? text : Trace.padded(text, 26) + "#" + inputs);
  }

  private static String input(int register, long value) {
    return register == 0 ? "" : " " + Registers.name(register) + "=" + Places.hex(value);
  }
}
