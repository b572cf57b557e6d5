package emu.internal.core.jit;

import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.LXOR;

import emu.internal.core.isa.Alu;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import java.util.Locale;

/**
 * Writes integer instructions: the plain ones as one JVM operation, the rest as calls of {@link
 * Alu}.
 */
final class IntegerEmitter {
  private final Code code;
  private final RegionState guest;

  IntegerEmitter(Code code, RegionState guest) {
    this.code = code;
    this.guest = guest;
  }

  void emit(Node node) {
    Instruction insn = node.insn;
    switch (insn.op) {
      case FENCE, FENCE_I -> {
        return;
      }
      case LUI -> code.pushLong(insn.imm);
      case AUIPC -> code.pushLong(node.pc + insn.imm);
      case ADD, ADDI -> operands(insn).op(LADD);
      case SUB -> operands(insn).op(LSUB);
      case AND, ANDI -> operands(insn).op(LAND);
      case OR, ORI -> operands(insn).op(LOR);
      case XOR, XORI -> operands(insn).op(LXOR);
      case MUL -> operands(insn).op(LMUL);
      case SLL, SLLI -> operands(insn).op(L2I).op(LSHL);
      case SRL, SRLI -> operands(insn).op(L2I).op(LUSHR);
      case SRA, SRAI -> operands(insn).op(L2I).op(LSHR);
      case ADDW -> word(insn, IADD);
      case ADDIW -> {
        if (insn.imm == 0 && node.holdsWord) {
          guest.read(insn.rs1);
        } else {
          word(insn, IADD);
        }
      }
      case SUBW -> word(insn, ISUB);
      case MULW -> word(insn, IMUL);
      case SLLW, SLLIW -> word(insn, ISHL);
      case SRLW, SRLIW -> word(insn, IUSHR);
      case SRAW, SRAIW -> word(insn, ISHR);
      default -> callAlu(insn);
    }
    guest.write(insn.rd);
  }

  private Code operands(Instruction insn) {
    guest.read(insn.rs1);
    return second(insn);
  }

  private Code second(Instruction insn) {
    return insn.op.format == Format.REGISTER ? guest.read(insn.rs2) : code.pushLong(insn.imm);
  }

  private void word(Instruction insn, int opcode) {
    guest.read(insn.rs1).op(L2I);
    second(insn).op(L2I).op(opcode).op(I2L);
  }

  private void callAlu(Instruction insn) {
    String method = camelCase(Alu.registerForm(insn.op));
    if (insn.op.format == Format.UNARY) {
      guest.read(insn.rs1).callStatic(Alu.class, method, long.class, long.class);
    } else {
      operands(insn).callStatic(Alu.class, method, long.class, long.class, long.class);
    }
  }

  private static String camelCase(Op op) {
    String name = op.name().toLowerCase(Locale.ROOT);
    int gap = name.indexOf('_');
    return gap < 0
        ? name
        : name.substring(0, gap) + op.name().charAt(gap + 1) + name.substring(gap + 2);
  }

  /**
   * Compares a branch's operands, and returns the JVM branch that is taken when the guest's is not.
   */
  int compareForSkipping(Instruction insn) {
    // Adding the sign bit turns unsigned order into signed order.
    long bias = insn.op == Op.BLTU || insn.op == Op.BGEU ? Long.MIN_VALUE : 0;
    guest.read(insn.rs1).plus(bias);
    guest.read(insn.rs2).plus(bias).op(LCMP);
    return switch (insn.op) {
      case BEQ -> IFNE;
      case BNE -> IFEQ;
      case BLT, BLTU -> IFGE;
      default -> IFLT;
    };
  }
}
