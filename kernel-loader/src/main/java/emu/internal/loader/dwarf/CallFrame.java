package emu.internal.loader.dwarf;

import java.util.OptionalLong;

/** The pc and integer registers of one function's activation. */
public final class CallFrame {
  static final int REGISTERS = 32;

  /** Guest memory, as the code being unwound sees it. */
  public interface Memory {
    /** The eight bytes at a virtual address; empty if they cannot be read. */
    OptionalLong read64(long address);
  }

  private final long pc;
  private final long[] registers;

  /** Whether pc is a return address, and not an instruction that was about to run. */
  final boolean isCaller;

  /** The innermost frame: a hart's state, or the state that a trap saved. */
  public CallFrame(long pc, long[] registers) {
    this(pc, registers.clone(), false);
  }

  CallFrame(long pc, long[] registers, boolean isCaller) {
    if (registers.length != REGISTERS) {
      throw new IllegalArgumentException("a frame has the registers x0 to x31");
    }
    this.pc = pc;
    this.registers = registers;
    this.isCaller = isCaller;
  }

  /** Where the function goes on. */
  public long pc() {
    return pc;
  }

  /**
   * The address to find the function and line by. In a caller it is inside the call, since what
   * follows a call that never returns may be another function.
   */
  public long lookupAddress() {
    return isCaller ? pc - 1 : pc;
  }

  /** x0 to x31. In a caller, only sp and the callee-saved registers are its own. */
  public long[] registers() {
    return registers.clone();
  }
}
