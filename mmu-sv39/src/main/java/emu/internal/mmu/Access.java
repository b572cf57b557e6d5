package emu.internal.mmu;

/** What a memory access is for, with the exception codes that it can raise. */
public enum Access {
  FETCH(0, 1, 12),
  LOAD(4, 5, 13),
  /** A store, or an atomic operation: those report store faults even for the part that reads. */
  STORE(6, 7, 15);

  private final int misalignedCause;
  private final int accessFaultCause;
  private final int pageFaultCause;

  Access(int misalignedCause, int accessFaultCause, int pageFaultCause) {
    this.misalignedCause = misalignedCause;
    this.accessFaultCause = accessFaultCause;
    this.pageFaultCause = pageFaultCause;
  }

  public Trap misaligned(long address) {
    return new Trap(misalignedCause, address);
  }

  public Trap accessFault(long address) {
    return new Trap(accessFaultCause, address);
  }

  public Trap pageFault(long address) {
    return new Trap(pageFaultCause, address);
  }
}
