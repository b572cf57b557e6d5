package emu.internal.core;

import emu.internal.core.isa.Instruction;
import emu.internal.core.trap.TrapRecord;

/** Lets a tool watch a hart. A listener must not change the guest. */
public interface HartListener {
  /** The hart is now at the handler. */
  default void trapTaken(Hart hart, TrapRecord trap) {}

  /** The hart is now where SRET or MRET sent it. */
  default void trapReturned(Hart hart) {}

  /** The pc is at an {@code ecall} that the built-in firmware is about to serve. */
  default void firmwareCalled(Hart hart) {}

  default void firmwareReturned(Hart hart) {}

  /** Whether to call {@link #beforeInstruction}, which makes the hart run one step at a time. */
  default boolean watchesInstructions() {
    return false;
  }

  /** The instruction at the pc has been fetched and is about to run. */
  default void beforeInstruction(Hart hart, Instruction instruction) {}
}
