package emu.internal.core.csr;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.mmu.Pmp;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Satp;

/** One hart's CSRs: who may access each, and what reading and writing it does. */
public final class CsrFile {
  /** {@code menvcfg.STCE}. */
  public static final long SSTC_ENABLE = 1L << 63;

  /** RV64 with A, C, D, F, I, M, S and U. */
  private static final long MISA = 2L << 62 | 0x14112d;

  private static final int TIME_BIT = 2;
  private static final int ROWS = Csr.values().length;

  private final Hart hart;

  /** The rows that are plain storage. */
  private final long[] values = new long[ROWS];

  private final Counter cycles = new Counter();
  private final Counter retired = new Counter();

  /** The writable bits of {@code mstatus}. After changing it, call {@link Hart#modeChanged}. */
  public long status;

  public int roundingMode;
  private Pmp pmp = Pmp.NONE;

  public CsrFile(Hart hart) {
    this.hart = hart;
    set(Csr.MISA, MISA);
    set(Csr.MHARTID, hart.id);
  }

  /** The value of a row that is plain storage, such as {@code sepc} or {@code satp}. */
  public long get(Csr csr) {
    return values[csr.row];
  }

  /** Sets a row that is plain storage, as hardware does: no mask and no side effect. */
  public void set(Csr csr, long value) {
    values[csr.row] = value;
  }

  public Pmp pmp() {
    return pmp;
  }

  /** Whether an instruction may access this CSR in the hart's present state. */
  public boolean permits(int number, boolean write) {
    Csr csr = Csr.find(number);
    if (csr == null
        || hart.privilege < Csr.privilegeOf(number)
        || (write && Csr.isReadOnly(number))) {
      return false;
    }
    boolean machine = hart.privilege == Privilege.MACHINE;
    return switch (csr) {
      case FFLAGS, FRM, FCSR -> (status & Status.FS) != 0;
      case SATP -> machine || (status & Status.TVM) == 0;
      case STIMECMP -> machine || (hasSstc() && (get(Csr.MCOUNTEREN) & TIME_BIT) != 0);
      case CYCLE, TIME, INSTRET, HPMCOUNTER -> {
        long forUser = hart.privilege == Privilege.USER ? get(Csr.SCOUNTEREN) : -1;
        yield machine || ((get(Csr.MCOUNTEREN) & forUser) >> (number & 31) & 1) != 0;
      }
      default -> true;
    };
  }

  public boolean hasSstc() {
    return (get(Csr.MENVCFG) & SSTC_ENABLE) != 0;
  }

  /** Reads any CSR that exists, at any privilege level, and changes nothing. */
  public long read(int number) {
    Csr csr = existing(number);
    Interrupts interrupts = hart.interrupts;
    return switch (csr) {
      case FFLAGS -> hart.fpu.flags;
      case FRM -> roundingMode;
      case FCSR -> (long) roundingMode << 5 | hart.fpu.flags;
      case SSTATUS -> supervisorStatus();
      case MSTATUS -> status | Status.WIDTHS | dirtySummary();
      case SIE -> interrupts.enabled & interrupts.delegated;
      case SIP -> interrupts.pending() & interrupts.delegated;
      case MIE -> interrupts.enabled;
      case MIP -> interrupts.pending();
      case MIDELEG -> interrupts.delegated;
      case STIMECMP -> interrupts.supervisorDeadline();
      case PMPCFG0 -> pmp.configs(0);
      case PMPCFG2 -> pmp.configs(8);
      case PMPADDR -> pmp.address(number - csr.number);
      case MCYCLE, CYCLE -> cycles.read(hart.clock.cycles());
      case MINSTRET, INSTRET -> retired.read(hart.retired());
      case TIME -> hart.clock.time();
      default -> get(csr);
    };
  }

  public long supervisorStatus() {
    long visible = status & Status.SUPERVISOR_WRITABLE;
    return visible | (hart.showsUserWidth ? Status.WIDTHS & Status.UXL : 0) | dirtySummary();
  }

  /** Writes {@code sstatus} if that has no further effect; if it would have, does nothing. */
  public boolean setSupervisorStatusQuietly(long value) {
    long changed = (status ^ value) & Status.SUPERVISOR_WRITABLE;
    if ((changed & (Status.SUM | Status.MXR | Status.FS)) != 0
        || ((changed & value & Status.SIE) != 0 && hart.mindsInterruptEnable())) {
      return false;
    }
    status ^= changed;
    return true;
  }

  /** {@code frm} if the floating-point state is dirty already; else a mode that is not valid. */
  public int roundingModeIfDirty() {
    return (status & Status.FS) == Status.FS ? roundingMode : Integer.MAX_VALUE;
  }

  private long dirtySummary() {
    return (status & Status.FS) == Status.FS ? Status.SD : 0;
  }

  /** Writes any CSR that exists, at any privilege level. Bits that are not writable stay. */
  public void write(int number, long requested) {
    Csr csr = existing(number);
    Interrupts interrupts = hart.interrupts;
    long mask = csr.writable;
    long value = requested & mask;
    switch (csr) {
      case FFLAGS -> setFloatState(roundingMode, (int) value);
      case FRM -> setFloatState((int) value, hart.fpu.flags);
      case FCSR -> setFloatState((int) value >> 5, (int) value & 0x1f);
      case SSTATUS, MSTATUS -> {
        // There is no privilege level 2.
        boolean badMode = Status.previousMachinePrivilege(value) == 2;
        status = merge(status, value, badMode ? mask & ~Status.MPP : mask);
        hart.modeChanged();
      }
      case SIE -> interrupts.enabled = merge(interrupts.enabled, value, interrupts.delegated);
      case MIE -> interrupts.enabled = value;
      case MIDELEG -> interrupts.delegated = value;
      case SIP -> interrupts.writePending(value, mask & interrupts.delegated);
      case MIP -> interrupts.writePending(value, mask);
      case STIMECMP -> interrupts.setSupervisorDeadline(value);
      case MENVCFG -> {
        set(csr, value);
        interrupts.deadlinesChanged();
      }
      case STVEC, MTVEC -> {
        // Modes 2 and 3 are reserved.
        if ((value & 2) == 0) {
          set(csr, value);
          hart.traps.vectorWritten(Csr.privilegeOf(number));
        }
      }
      case SATP -> {
        if (Satp.isSupported(value)) {
          set(csr, value);
          hart.modeChanged();
        }
      }
      case PMPCFG0 -> setPmp(pmp.withConfigs(0, value));
      case PMPCFG2 -> setPmp(pmp.withConfigs(8, value));
      case PMPADDR -> setPmp(pmp.withAddress(number - csr.number, value));
      // A write takes effect after its own instruction has been counted.
      case MCYCLE -> cycles.write(hart.clock.cycles() + 1, value);
      case MINSTRET -> retired.write(hart.retired() + 1, value);
      case MCOUNTINHIBIT -> {
        set(csr, value);
        cycles.setStopped(hart.clock.cycles() + 1, (value & 1) != 0);
        retired.setStopped(hart.retired() + 1, (value & 4) != 0);
      }
      default -> set(csr, merge(get(csr), value, mask));
    }
    hart.reviewAttention();
  }

  private void setFloatState(int mode, int flags) {
    roundingMode = mode;
    hart.fpu.flags = flags;
    if ((status & Status.FS) != 0) {
      status |= Status.FS;
    }
  }

  private void setPmp(Pmp changed) {
    pmp = changed;
    hart.modeChanged();
  }

  private static long merge(long old, long value, long mask) {
    return (old & ~mask) | (value & mask);
  }

  private static Csr existing(int number) {
    Csr csr = Csr.find(number);
    if (csr == null) {
      throw new IllegalArgumentException("no CSR " + Csr.nameOf(number));
    }
    return csr;
  }

  public void copyFrom(CsrFile other) {
    System.arraycopy(other.values, 0, values, 0, ROWS);
    cycles.copyFrom(other.cycles);
    retired.copyFrom(other.retired);
    status = other.status;
    roundingMode = other.roundingMode;
    pmp = other.pmp;
  }
}
