package emu.internal.core.trap;

import emu.internal.core.Hart;
import emu.internal.core.csr.Status;
import emu.internal.mmu.Privilege;

/** One hart's interrupts: which are pending, enabled and delegated, and its two timers. */
public final class Interrupts {
  public static final int SUPERVISOR_SOFTWARE = 1;
  public static final int MACHINE_SOFTWARE = 3;
  public static final int SUPERVISOR_TIMER = 5;
  public static final int MACHINE_TIMER = 7;
  public static final int SUPERVISOR_EXTERNAL = 9;
  public static final int MACHINE_EXTERNAL = 11;

  /** A deadline that time never reaches. Deadlines are unsigned. */
  public static final long NEVER = -1;

  private static final int[] BY_PRIORITY = {
    MACHINE_EXTERNAL,
    MACHINE_SOFTWARE,
    MACHINE_TIMER,
    SUPERVISOR_EXTERNAL,
    SUPERVISOR_SOFTWARE,
    SUPERVISOR_TIMER
  };

  /** {@code mie}. */
  public long enabled;

  /** {@code mideleg}. */
  public long delegated;

  private final Hart hart;

  /** What software wrote to {@code mip}, kept apart so that a device's signal is never latched. */
  private long written;

  private long signalled;
  private long machineDeadline = NEVER;
  private long supervisorDeadline = NEVER;

  public Interrupts(Hart hart) {
    this.hart = hart;
  }

  /** {@code mip}. */
  public long pending() {
    return written | signalled;
  }

  /** The bits of {@code mip} that CSRRS and CSRRC start from. */
  public long writtenPending() {
    return written;
  }

  public void writePending(long value, long mask) {
    long writable = hart.csrs.hasSstc() ? mask & ~(1L << SUPERVISOR_TIMER) : mask;
    long changed = (written ^ value) & writable;
    if (changed != 0) {
      written ^= changed;
      hart.outsideEvents++;
      hart.reviewAttention();
    }
  }

  /** Sets the level of a line from a device or timer. */
  public void signal(int interrupt, boolean level) {
    if (((signalled >> interrupt & 1) != 0) != level) {
      signalled ^= 1L << interrupt;
      hart.outsideEvents++;
      hart.reviewAttention();
    }
  }

  /** Whether {@code wfi} should end, which it does even with interrupts globally masked. */
  public boolean anyPendingAndEnabled() {
    return (pending() & enabled) != 0;
  }

  /** The interrupts that the hart would take now if they were pending. */
  public long unmasked() {
    long status = hart.csrs.status;
    if (hart.privilege == Privilege.MACHINE) {
      return (status & Status.MIE) != 0 ? enabled & ~delegated : 0;
    }
    boolean supervisorToo = hart.privilege == Privilege.USER || (status & Status.SIE) != 0;
    return supervisorToo ? enabled : enabled & ~delegated;
  }

  /** Whether the running code has left interrupts on, and so is outside a critical section. */
  public boolean areOn() {
    long bit = hart.privilege == Privilege.MACHINE ? Status.MIE : Status.SIE;
    return hart.privilege == Privilege.USER || (hart.csrs.status & bit) != 0;
  }

  /** The interrupt to take before the next instruction, or -1. */
  public int next() {
    long ready = anyPendingAndEnabled() ? pending() & unmasked() : 0;
    if (ready == 0) {
      return -1;
    }
    long candidates = (ready & ~delegated) != 0 ? ready & ~delegated : ready;
    for (int interrupt : BY_PRIORITY) {
      if ((candidates >> interrupt & 1) != 0) {
        return interrupt;
      }
    }
    return -1;
  }

  /** {@code mtimecmp}. */
  public long machineDeadline() {
    return machineDeadline;
  }

  /** {@code stimecmp}. */
  public long supervisorDeadline() {
    return supervisorDeadline;
  }

  public void setMachineDeadline(long time) {
    machineDeadline = time;
    deadlinesChanged();
  }

  public void setSupervisorDeadline(long time) {
    supervisorDeadline = time;
    deadlinesChanged();
  }

  /** Brings the timer lines up to date, and has the scheduler look at the deadlines again. */
  public void deadlinesChanged() {
    if (hart.csrs.hasSstc()) {
      written &= ~(1L << SUPERVISOR_TIMER);
    }
    updateTimers(hart.clock.time());
    hart.outsideEvents++;
    hart.clock.reschedule();
  }

  public void updateTimers(long now) {
    signal(MACHINE_TIMER, Long.compareUnsigned(now, machineDeadline) >= 0);
    signal(
        SUPERVISOR_TIMER,
        Long.compareUnsigned(now, supervisorDeadline) >= 0 && hart.csrs.hasSstc());
  }

  /** When the first of these interrupts that is a timer, and not yet pending, will be. */
  public long nextDeadline(long interrupts) {
    long waiting = interrupts & ~signalled;
    long machine = (waiting >> MACHINE_TIMER & 1) != 0 ? machineDeadline : NEVER;
    boolean supervisorArmed = (waiting >> SUPERVISOR_TIMER & 1) != 0 && hart.csrs.hasSstc();
    return earlier(machine, supervisorArmed ? supervisorDeadline : NEVER);
  }

  public static long earlier(long deadline, long other) {
    return Long.compareUnsigned(deadline, other) <= 0 ? deadline : other;
  }

  public void copyFrom(Interrupts other) {
    enabled = other.enabled;
    delegated = other.delegated;
    written = other.written;
    signalled = other.signalled;
    machineDeadline = other.machineDeadline;
    supervisorDeadline = other.supervisorDeadline;
  }
}
