package emu.internal.loader.dwarf;

import java.util.ArrayDeque;
import java.util.Deque;

/** Runs the call-frame instructions of one function as far as an address (6.4.2, 7.24). */
final class FrameProgram {
  // These three keep an operand in their low six bits.
  private static final int ADVANCE_LOC = 0x40;
  private static final int OFFSET = 0x80;
  private static final int RESTORE = 0xc0;

  private static final int NOP = 0x00;
  private static final int SET_LOC = 0x01;
  private static final int ADVANCE_LOC1 = 0x02;
  private static final int ADVANCE_LOC2 = 0x03;
  private static final int ADVANCE_LOC4 = 0x04;
  private static final int OFFSET_EXTENDED = 0x05;
  private static final int RESTORE_EXTENDED = 0x06;
  private static final int UNDEFINED = 0x07;
  private static final int SAME_VALUE = 0x08;
  private static final int REGISTER = 0x09;
  private static final int REMEMBER_STATE = 0x0a;
  private static final int RESTORE_STATE = 0x0b;
  private static final int DEF_CFA = 0x0c;
  private static final int DEF_CFA_REGISTER = 0x0d;
  private static final int DEF_CFA_OFFSET = 0x0e;
  private static final int DEF_CFA_EXPRESSION = 0x0f;
  private static final int EXPRESSION = 0x10;
  private static final int OFFSET_EXTENDED_SF = 0x11;
  private static final int DEF_CFA_SF = 0x12;
  private static final int DEF_CFA_OFFSET_SF = 0x13;
  private static final int VAL_OFFSET = 0x14;
  private static final int VAL_OFFSET_SF = 0x15;
  private static final int VAL_EXPRESSION = 0x16;
  private static final int GNU_ARGS_SIZE = 0x2e;

  private static final int MAX_REMEMBERED = 64;

  private final CommonEntry common;
  private final Deque<FrameRules> remembered = new ArrayDeque<>();
  private FrameRules initial = new FrameRules();
  private FrameRules rules = new FrameRules();
  private long location;

  private FrameProgram(CommonEntry common, long start) {
    this.common = common;
    this.location = start;
  }

  static FrameRules rulesAt(CommonEntry common, Cursor instructions, long start, long address) {
    FrameProgram program = new FrameProgram(common, start);
    program.run(common.initialInstructions(), address);
    program.initial = program.rules.copy();
    program.run(instructions, address);
    return program.rules;
  }

  private void run(Cursor in, long address) {
    while (in.hasMore() && Long.compareUnsigned(location, address) <= 0) {
      int opcode = in.u8();
      int operand = opcode & 0x3f;
      switch (opcode & 0xc0) {
        case ADVANCE_LOC -> location += operand * common.codeAlignment;
        case OFFSET -> setOffset(operand, FrameRules.OFFSET, in.uleb());
        case RESTORE -> rules.restore(operand, initial);
        default -> execute(opcode, in);
      }
    }
  }

  private void execute(int opcode, Cursor in) {
    switch (opcode) {
      case NOP -> {}
      case SET_LOC -> location = common.readAddress(in);
      case ADVANCE_LOC1 -> location += in.unsigned(1) * common.codeAlignment;
      case ADVANCE_LOC2 -> location += in.unsigned(2) * common.codeAlignment;
      case ADVANCE_LOC4 -> location += in.unsigned(4) * common.codeAlignment;
      case OFFSET_EXTENDED -> setOffset(in.uleb(), FrameRules.OFFSET, in.uleb());
      case OFFSET_EXTENDED_SF -> setOffset(in.uleb(), FrameRules.OFFSET, in.sleb());
      case VAL_OFFSET -> setOffset(in.uleb(), FrameRules.VALUE_OFFSET, in.uleb());
      case VAL_OFFSET_SF -> setOffset(in.uleb(), FrameRules.VALUE_OFFSET, in.sleb());
      case RESTORE_EXTENDED -> rules.restore(in.uleb(), initial);
      case UNDEFINED -> rules.set(in.uleb(), FrameRules.UNKNOWN, 0);
      case SAME_VALUE -> rules.set(in.uleb(), FrameRules.SAME, 0);
      case REGISTER -> rules.set(in.uleb(), FrameRules.REGISTER, in.uleb());
      case REMEMBER_STATE -> {
        check(remembered.size() < MAX_REMEMBERED);
        remembered.push(rules.copy());
      }
      case RESTORE_STATE -> {
        check(!remembered.isEmpty());
        rules = remembered.pop();
      }
      case DEF_CFA -> defineCfa(in.uleb(), in.uleb());
      case DEF_CFA_SF -> defineCfa(in.uleb(), in.sleb() * common.dataAlignment);
      case DEF_CFA_REGISTER -> rules.cfaRegister = in.uleb();
      case DEF_CFA_OFFSET -> rules.cfaOffset = in.uleb();
      case DEF_CFA_OFFSET_SF -> rules.cfaOffset = in.sleb() * common.dataAlignment;
      // Compilers for RISC-V use expressions only for frames that hold vector registers.
      case DEF_CFA_EXPRESSION -> {
        defineCfa(-1, 0);
        in.skip(in.uleb());
      }
      case EXPRESSION, VAL_EXPRESSION -> {
        rules.set(in.uleb(), FrameRules.UNKNOWN, 0);
        in.skip(in.uleb());
      }
      case GNU_ARGS_SIZE -> in.uleb();
      default -> throw new MalformedException("unknown call-frame instruction");
    }
  }

  private void setOffset(long register, int kind, long factored) {
    rules.set(register, kind, factored * common.dataAlignment);
  }

  private void defineCfa(long register, long offset) {
    rules.cfaRegister = register;
    rules.cfaOffset = offset;
  }

  private static void check(boolean balanced) {
    if (!balanced) {
      throw new MalformedException("unbalanced remember_state");
    }
  }
}
