package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LOR;

import emu.internal.core.Hart;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.fpu.FloatUnit;
import emu.internal.core.interpreter.FloatOps;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes floating-point instructions, as calls of the hart's {@link FloatUnit}. */
final class FloatEmitter {
  private final Code code;
  private final RegionState guest;
  private final Code.Local roundingMode;

  FloatEmitter(Code code, RegionState guest) {
    this.code = code;
    this.guest = guest;
    roundingMode = code.declare(int.class);
  }

  /** Leaves unless the unit is on and already marked dirty, with a valid rounding mode. */
  void requireReady(Node node) {
    code.get(Code.HART).getField(Hart.class, "csrs", CsrFile.class);
    code.call(CsrFile.class, "roundingModeIfDirty", int.class).set(roundingMode);
    code.get(roundingMode).pushInt(FloatOps.LAST_ROUNDING_MODE);
    code.jump(IF_ICMPGT, guest.exit(Exit.Kind.INTERPRET, node.pc));
  }

  void emit(Instruction insn) {
    switch (insn.op) {
      case FMV_X_W -> guest.read(insn.rs1).op(L2I).op(I2L);
      case FMV_W_X -> guest.read(insn.rs1).pushLong(FloatOps.SINGLE_BOX).op(LOR);
      case FMV_X_D, FMV_D_X -> guest.read(insn.rs1);
      default -> callUnit(insn);
    }
    guest.write(insn.rd);
  }

  private void callUnit(Instruction insn) {
    Format format = insn.op.format;
    code.get(Code.HART).getField(Hart.class, "fpu", FloatUnit.class);
    int[] sources = {insn.rs1, insn.rs2, insn.rs3()};
    int count = format == Format.FLOAT_FUSED ? 3 : format.operands.charAt(2) == '-' ? 1 : 2;
    List<Class<?>> parameters = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      guest.read(sources[i]);
      parameters.add(long.class);
    }
    if (format.rounds()) {
      parameters.add(int.class);
      if (insn.imm == Instruction.DYNAMIC_ROUNDING) {
        code.get(roundingMode);
      } else {
        code.pushInt(insn.imm);
      }
    }
    code.call(FloatUnit.class, method(insn.op), long.class, parameters.toArray(new Class<?>[0]));
  }

  /** FADD_D is addD, and FCVT_WU_S is toUnsignedIntS. */
  private static String method(Op op) {
    String[] parts = op.name().substring(1).split("_", -1);
    return switch (op.format) {
      case FLOAT_TO_INTEGER -> "to" + integerType(parts[1]) + parts[2];
      case FLOAT_FROM_INTEGER -> "from" + integerType(parts[2]) + parts[1];
      case FLOAT_MOVE_OUT -> "classify" + parts[1];
      default ->
          op == Op.FCVT_S_D
              ? "narrowD"
              : op == Op.FCVT_D_S ? "widenS" : parts[0].toLowerCase(Locale.ROOT) + parts[1];
    };
  }

  private static String integerType(String letters) {
    return (letters.endsWith("U") ? "Unsigned" : "") + (letters.startsWith("W") ? "Int" : "Long");
  }
}
