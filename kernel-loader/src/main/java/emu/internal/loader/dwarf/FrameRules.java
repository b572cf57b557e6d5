package emu.internal.loader.dwarf;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One row of the call-frame table: where the caller's registers are at some address (6.4.1). */
final class FrameRules {
  static final int SAME = 0;
  static final int UNKNOWN = 1;

  /** Saved at the frame address plus the operand. */
  static final int OFFSET = 2;

  /** Equal to the frame address plus the operand. */
  static final int VALUE_OFFSET = 3;

  /** In the register that the operand numbers. */
  static final int REGISTER = 4;

  private static final int SP = 2;

  private final int[] kinds = new int[CallFrame.REGISTERS];
  private final long[] operands = new long[CallFrame.REGISTERS];

  /** The canonical frame address, the caller's sp, is this register plus an offset. */
  long cfaRegister = -1;

  long cfaOffset;

  FrameRules copy() {
    FrameRules copy = new FrameRules();
    System.arraycopy(kinds, 0, copy.kinds, 0, kinds.length);
    System.arraycopy(operands, 0, copy.operands, 0, operands.length);
    copy.cfaRegister = cfaRegister;
    copy.cfaOffset = cfaOffset;
    return copy;
  }

  /** Rules for floating-point and vector registers are dropped. */
  void set(long register, int kind, long operand) {
    if (isInteger(register)) {
      kinds[(int) register] = kind;
      operands[(int) register] = operand;
    }
  }

  void restore(long register, FrameRules initial) {
    if (isInteger(register)) {
      set(register, initial.kinds[(int) register], initial.operands[(int) register]);
    }
  }

  @Nullable CallFrame apply(CallFrame frame, long returnRegister, CallFrame.Memory memory) {
    if (!isInteger(cfaRegister) || !isInteger(returnRegister)) {
      return null;
    }
    int link = (int) returnRegister;
    // A function that has made a call without saving ra no longer knows its own caller.
    if (kinds[link] == UNKNOWN || (kinds[link] == SAME && frame.isCaller)) {
      return null;
    }
    long[] callee = frame.registers();
    long[] caller = frame.registers();
    long cfa = callee[(int) cfaRegister] + cfaOffset;
    caller[SP] = cfa;
    for (int i = 1; i < caller.length; i++) {
      if (kinds[i] == OFFSET) {
        OptionalLong saved = memory.read64(cfa + operands[i]);
        if (saved.isEmpty() && i == link) {
          return null;
        }
        caller[i] = saved.orElse(caller[i]);
      } else if (kinds[i] == VALUE_OFFSET) {
        caller[i] = cfa + operands[i];
      } else if (kinds[i] == REGISTER && isInteger(operands[i])) {
        caller[i] = callee[(int) operands[i]];
      }
    }
    boolean stuck = frame.isCaller && caller[link] == frame.pc() && caller[SP] == callee[SP];
    return caller[link] == 0 || stuck ? null : new CallFrame(caller[link], caller, true);
  }

  private static boolean isInteger(long register) {
    return register >= 0 && register < CallFrame.REGISTERS;
  }
}
