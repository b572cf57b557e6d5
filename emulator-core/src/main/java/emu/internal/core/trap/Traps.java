package emu.internal.core.trap;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.csr.Status;
import emu.internal.mmu.Privilege;

/** The one place where a hart enters a trap handler, and where it returns from one. */
public final class Traps {
  public final TrapLog log = new TrapLog();

  private final Hart hart;

  /** A bit for each privilege level that has written its own trap vector. */
  private int vectorsSet;

  public Traps(Hart hart) {
    this.hart = hart;
  }

  /** Takes an exception or interrupt at the instruction that the pc points to. */
  public void take(long cause, long value) {
    CsrFile csrs = hart.csrs;
    int from = hart.privilege;
    int to = handlerPrivilege(cause);
    long vector = vector(cause);
    TrapRecord record = record(cause, value, vector, to);

    long status = csrs.status;
    if (to == Privilege.SUPERVISOR) {
      csrs.set(Csr.SEPC, hart.pc);
      csrs.set(Csr.SCAUSE, cause);
      csrs.set(Csr.STVAL, value);
      status = with(status, Status.SPIE, (status & Status.SIE) != 0) & ~Status.SIE;
      status = with(status, Status.SPP, from == Privilege.SUPERVISOR);
    } else {
      csrs.set(Csr.MEPC, hart.pc);
      csrs.set(Csr.MCAUSE, cause);
      csrs.set(Csr.MTVAL, value);
      status = with(status, Status.MPIE, (status & Status.MIE) != 0) & ~Status.MIE;
      status = (status & ~Status.MPP) | (long) from << Status.MPP_SHIFT;
    }
    enter(to, vector, status);

    if (log.add(record)) {
      hart.suspend(Hart.State.TRAP_LOOP);
    }
    for (HartListener listener : hart.listeners()) {
      listener.trapTaken(hart, record);
    }
  }

  /** S-mode if the cause is delegated and the hart is below M-mode; else M-mode. */
  public int handlerPrivilege(long cause) {
    long delegated = cause < 0 ? hart.interrupts.delegated : hart.csrs.get(Csr.MEDELEG);
    boolean toSupervisor = hart.privilege != Privilege.MACHINE && (delegated >> cause & 1) != 0;
    return toSupervisor ? Privilege.SUPERVISOR : Privilege.MACHINE;
  }

  /** Where a trap with this cause would go now. */
  public long vector(long cause) {
    boolean machine = handlerPrivilege(cause) == Privilege.MACHINE;
    long tvec = hart.csrs.get(machine ? Csr.MTVEC : Csr.STVEC);
    boolean vectored = cause < 0 && (tvec & 1) != 0;
    return (tvec & ~3) + (vectored ? 4 * (cause & ~Cause.INTERRUPT) : 0);
  }

  /** SRET. */
  public void returnFromSupervisor() {
    long status = hart.csrs.status;
    int to = (status & Status.SPP) != 0 ? Privilege.SUPERVISOR : Privilege.USER;
    status = with(status, Status.SIE, (status & Status.SPIE) != 0);
    leave(to, hart.csrs.get(Csr.SEPC), (status | Status.SPIE) & ~Status.SPP);
  }

  /** MRET. */
  public void returnFromMachine() {
    long status = hart.csrs.status;
    int to = Status.previousMachinePrivilege(status);
    status = with(status, Status.MIE, (status & Status.MPIE) != 0);
    leave(to, hart.csrs.get(Csr.MEPC), (status | Status.MPIE) & ~Status.MPP);
  }

  private void leave(int privilege, long pc, long status) {
    enter(privilege, pc, privilege == Privilege.MACHINE ? status : status & ~Status.MPRV);
    log.handlerReturned(hart.steps());
    for (HartListener listener : hart.listeners()) {
      listener.trapReturned(hart);
    }
  }

  private void enter(int privilege, long pc, long status) {
    hart.privilege = privilege;
    hart.pc = pc;
    hart.csrs.status = status;
    hart.reservation = Hart.NO_RESERVATION;
    hart.stalePage = Hart.NO_STALE_PAGE;
    hart.modeChanged();
  }

  private TrapRecord record(long cause, long value, long vector, int handler) {
    return new TrapRecord(
        cause,
        value,
        hart.pc,
        hart.privilege,
        hart.mmu.dataSpace().regime,
        vector,
        handler,
        (vectorsSet >> handler & 1) != 0,
        hart.steps(),
        hart.registers);
  }

  /** A vector that firmware sets for the kernel does not count as the kernel's own. */
  public void vectorWritten(int level) {
    if (hart.privilege == level || hart.firmware == null) {
      vectorsSet |= 1 << level;
    }
  }

  private static long with(long status, long bit, boolean set) {
    return set ? status | bit : status & ~bit;
  }

  public void copyFrom(Traps other) {
    vectorsSet = other.vectorsSet;
    log.copyFrom(other.log);
  }
}
