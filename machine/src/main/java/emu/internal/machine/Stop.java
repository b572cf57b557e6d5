package emu.internal.machine;

import emu.internal.mmu.Watchpoint;
import org.jspecify.annotations.Nullable;

/**
 * Why {@link Machine#run} returned.
 *
 * @param hart the hart that caused it, or else the one that ran last
 * @param code the guest's code, for {@link Reason#FAILURE}
 */
public record Stop(Reason reason, int hart, int code, @Nullable Watchpoint watchpoint) {
  /** The first three are final; after any other, the machine can run on. */
  public enum Reason {
    POWER_OFF,
    /** The guest powered off and reported failure. */
    FAILURE,
    /** The guest asked for a reboot, and {@link MachineConfig#noReboot} is set. */
    REBOOT,
    /** Every hart is idle, and nothing can ever wake one. */
    HALTED,
    TRAP_LOOP,
    /** The hart is before the instruction. The next run starts by executing it. */
    BREAKPOINT,
    /** The hart is before the access. The next run starts by making it. */
    WATCHPOINT,
    PAUSED,
    GUEST_TIME,
    STEP_LIMIT,
    TIMEOUT,
    /** The console's stream failed: see {@code Console.outputFailure}. */
    OUTPUT_FAILED
  }

  public Stop(Reason reason, int hart) {
    this(reason, hart, 0, null);
  }
}
