package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Privilege;

/** Tells quickly whether a hart is stuck, as against idling, awaiting a key or merely busy. */
final class HangSigns {
  private static final long JUMP_TO_SELF = 0x6f;
  private static final long COMPRESSED_JUMP_TO_SELF = 0xa001;
  private static final long WFI = 0x10500073;

  /** No critical section is this long, in seconds. */
  private static final double LONGEST_DELAY = 0.5;

  private HangSigns() {}

  /** {@code halted} says that the machine has proved that the hart's loop will never end. */
  static boolean areShownBy(Machine machine, Hart hart, boolean halted) {
    if (hart.state != Hart.State.RUNNING
        || hart.privilege == Privilege.USER
        || (hart.interrupts.areOn() && !halted)
        || isParked(machine, hart)) {
      return false;
    }
    // With no timer to miss, a kernel that reads the console is taken to be waiting for it.
    return deadline(hart) == Interrupts.NEVER
        ? machine.console.input.polls() == 0
        : halted || secondsOverdue(machine, hart) > LONGEST_DELAY;
  }

  /** How long ago the hart's timer became due; 0 if it has not. */
  static double secondsOverdue(Machine machine, Hart hart) {
    long deadline = deadline(hart);
    long now = machine.clock.time();
    return Long.compareUnsigned(deadline, now) < 0 ? (now - deadline) / (double) Clock.TIMEBASE : 0;
  }

  private static long deadline(Hart hart) {
    Interrupts interrupts = hart.interrupts;
    boolean ticksInMachineMode = (interrupts.enabled >> Interrupts.MACHINE_TIMER & 1) != 0;
    return ticksInMachineMode && interrupts.supervisorDeadline() == Interrupts.NEVER
        ? interrupts.machineDeadline()
        : interrupts.supervisorDeadline();
  }

  /** In {@code while (1);}, or in a loop round {@code wfi}. */
  private static boolean isParked(Machine machine, Hart hart) {
    VirtualMemory memory = new VirtualMemory(machine, hart);
    long word = memory.read(hart.pc, 4).orElse(0);
    return word == JUMP_TO_SELF
        || word == WFI
        || memory.read(hart.pc, 2).orElse(0) == COMPRESSED_JUMP_TO_SELF
        || memory.read(hart.pc - 4, 4).orElse(0) == WFI;
  }
}
