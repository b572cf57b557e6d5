package emu.internal.core.csr;

/** The fields of {@code mstatus}. {@code sstatus} is a view of some of them. */
public final class Status {
  public static final long SIE = 1L << 1;
  public static final long MIE = 1L << 3;
  public static final long SPIE = 1L << 5;
  public static final long MPIE = 1L << 7;
  public static final long SPP = 1L << 8;
  public static final int MPP_SHIFT = 11;
  public static final long MPP = 3L << MPP_SHIFT;
  public static final int FS_SHIFT = 13;

  /** The floating-point state: 0 is off, and both bits set is dirty. */
  public static final long FS = 3L << FS_SHIFT;

  public static final long MPRV = 1L << 17;
  public static final long SUM = 1L << 18;
  public static final long MXR = 1L << 19;
  public static final long TVM = 1L << 20;
  public static final long TW = 1L << 21;
  public static final long TSR = 1L << 22;
  public static final long SD = 1L << 63;

  /** UXL and SXL, fixed at 64 bits. */
  static final long WIDTHS = 2L << 32 | 2L << 34;

  static final long UXL = 3L << 32;
  static final long SUPERVISOR_WRITABLE = SIE | SPIE | SPP | FS | SUM | MXR;
  static final long MACHINE_WRITABLE =
      SUPERVISOR_WRITABLE | MIE | MPIE | MPP | MPRV | TVM | TW | TSR;

  private Status() {}

  public static int previousMachinePrivilege(long status) {
    return (int) ((status & MPP) >> MPP_SHIFT);
  }
}
