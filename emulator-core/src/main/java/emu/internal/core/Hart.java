package emu.internal.core;

import emu.internal.core.csr.Csr;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.csr.Status;
import emu.internal.core.fpu.FloatUnit;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Interrupts;
import emu.internal.core.trap.Traps;
import emu.internal.mmu.Mmu;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Restorable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one RV64 hart. The {@link Engine} runs it, in slices of so many steps. A step is an
 * instruction, whether it completes or traps, or the taking of an interrupt.
 *
 * <p>The fields are public because generated code reads and writes them.
 */
public final class Hart implements Restorable {
  public static final long NO_RESERVATION = -1;
  public static final long NO_STALE_PAGE = -1;

  /** Whether the hart executes instructions, and if not, why. */
  public enum State {
    RUNNING,
    /** In {@code wfi}. */
    WAITING,
    /** Waiting as in {@code wfi}, through the firmware. */
    SUSPENDED,
    /** Parked by the firmware until another hart starts it. */
    STOPPED,
    /** Faulting again and again without ever returning from a handler. */
    TRAP_LOOP
  }

  public final int id;
  public final Mmu mmu;
  public final GuestClock clock;

  /**
   * Laid out as {@link Registers} says. Nothing may write to x0. While the JIT runs the hart this
   * is another array, so do not keep it.
   */
  public long[] registers = new long[Registers.DISCARD + 1];

  public final FloatUnit fpu = new FloatUnit();
  public final CsrFile csrs;
  public final Interrupts interrupts;
  public final Traps traps;

  public long pc;

  /** After changing it, call {@link #modeChanged}. */
  public int privilege = Privilege.MACHINE;

  public State state = State.RUNNING;

  /** The physical address that LR reserved. */
  public long reservation = NO_RESERVATION;

  /** The physical page that code still comes from, after a {@code satp} write unmapped it. */
  public long stalePage = NO_STALE_PAGE;

  public @Nullable Firmware firmware;

  /**
   * Whether {@code sstatus} shows UXL. QEMU 4.1.1 hides it, and ucore's dumps print the register.
   */
  public boolean showsUserWidth = true;

  /** The steps left in this slice, counting one that is under way. */
  public long budget;

  /** Set while the next step needs more than a fast path: see {@link #reviewAttention}. */
  public boolean attention;

  /** Counts what keeps a loop from being idle: interrupts, firmware work, and reading the time. */
  public long outsideEvents;

  /**
   * Counts the ways that a loop can notice an interrupt that is masked at its start: reading {@code
   * mip} or {@code sip}, and unmasking any while {@link #countsModeChanges} is set.
   */
  public long interruptChecks;

  public boolean countsModeChanges;

  /** Steps that were traps, and so retired no instruction. */
  public long unretired;

  /** The step count at which the budget reaches zero. */
  private long sliceEnd;

  private boolean endSliceWhenInterruptsAreOn;
  private HartListener[] listeners = {};
  private boolean instructionsWatched;

  public Hart(int id, Mmu mmu, GuestClock clock) {
    this.id = id;
    this.mmu = mmu;
    this.clock = clock;
    this.csrs = new CsrFile(this);
    this.interrupts = new Interrupts(this);
    this.traps = new Traps(this);
  }

  /** The steps completed since power-on. */
  public long steps() {
    return sliceEnd - budget;
  }

  public long retired() {
    return steps() - unretired;
  }

  void beginSlice(long steps) {
    sliceEnd = steps() + steps;
    budget = steps;
  }

  /** Makes the engine return once the step under way, if any, is complete. */
  public void endSlice() {
    beginSlice(0);
  }

  /** While this is set, the slice ends as soon as the hart turns interrupts on. */
  public void endSliceWhenInterruptsAreOn(boolean wanted) {
    endSliceWhenInterruptsAreOn = wanted;
  }

  /** Whether a write to {@code sstatus.SIE} could have any further consequence now. */
  public boolean mindsInterruptEnable() {
    return endSliceWhenInterruptsAreOn || interrupts.anyPendingAndEnabled();
  }

  public void suspend(State reason) {
    state = reason;
    endSlice();
  }

  /** Follows a change of privilege level, {@code mstatus}, {@code satp} or PMP. */
  public void modeChanged() {
    long status = csrs.status;
    boolean borrowed = privilege == Privilege.MACHINE && (status & Status.MPRV) != 0;
    mmu.select(
        csrs.get(Csr.SATP),
        privilege,
        borrowed ? Status.previousMachinePrivilege(status) : privilege,
        (status & Status.SUM) != 0,
        (status & Status.MXR) != 0,
        csrs.pmp());
    reviewAttention();
  }

  /** Follows a change of anything that decides whether an interrupt is taken. */
  public void reviewAttention() {
    if (countsModeChanges && interrupts.unmasked() != 0) {
      interruptChecks++;
    }
    attention = instructionsWatched || stalePage != NO_STALE_PAGE || interrupts.next() >= 0;
    if (endSliceWhenInterruptsAreOn && interrupts.areOn()) {
      endSlice();
    }
  }

  /** The listeners. Callers must not change the array. */
  public HartListener[] listeners() {
    return listeners;
  }

  public void addListener(HartListener listener) {
    List<HartListener> changed = new ArrayList<>(Arrays.asList(listeners));
    changed.add(listener);
    setListeners(changed);
  }

  public void removeListener(HartListener listener) {
    List<HartListener> changed = new ArrayList<>(Arrays.asList(listeners));
    changed.remove(listener);
    setListeners(changed);
  }

  private void setListeners(List<HartListener> changed) {
    listeners = changed.toArray(new HartListener[0]);
    instructionsWatched = false;
    for (HartListener listener : listeners) {
      instructionsWatched |= listener.watchesInstructions();
    }
    reviewAttention();
  }

  /** Goes back to the power-on state. The step count runs on, and listeners stay. */
  public void reset(long entry) {
    copyFrom(new Hart(id, mmu, clock));
    pc = entry;
    unretired = steps();
  }

  @Override
  public Runnable checkpoint() {
    Hart saved = new Hart(id, mmu, clock);
    saved.copyFrom(this);
    long steps = steps();
    return () -> {
      sliceEnd = steps;
      budget = 0;
      copyFrom(saved);
    };
  }

  private void copyFrom(Hart other) {
    System.arraycopy(other.registers, 0, registers, 0, registers.length);
    fpu.flags = other.fpu.flags;
    csrs.copyFrom(other.csrs);
    interrupts.copyFrom(other.interrupts);
    traps.copyFrom(other.traps);
    pc = other.pc;
    privilege = other.privilege;
    state = other.state;
    reservation = other.reservation;
    stalePage = other.stalePage;
    outsideEvents = other.outsideEvents;
    unretired = other.unretired;
    modeChanged();
    interruptChecks = other.interruptChecks;
  }
}
