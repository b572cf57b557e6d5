package emu.internal.core.csr;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The table of CSRs: number, writable bits, and for a numbered family its length. A row needs
 * nothing more unless it is a view or has side effects, which {@link CsrFile} supplies.
 */
public enum Csr {
  FFLAGS(0x001, 0x1f),
  FRM(0x002, 7),
  FCSR(0x003, 0xff),
  SSTATUS(0x100, Status.SUPERVISOR_WRITABLE),
  SIE(0x104, 0x222),
  STVEC(0x105, -1),
  SCOUNTEREN(0x106, 0xffffffffL),
  SENVCFG(0x10a, 1),
  SSCRATCH(0x140, -1),
  SEPC(0x141, ~1),
  SCAUSE(0x142, -1),
  STVAL(0x143, -1),
  SIP(0x144, 0x002),
  STIMECMP(0x14d, -1),
  SATP(0x180, -1),
  MSTATUS(0x300, Status.MACHINE_WRITABLE),
  MISA(0x301, 0),
  MEDELEG(0x302, 0xb3ff),
  MIDELEG(0x303, 0x222),
  MIE(0x304, 0xaaa),
  MTVEC(0x305, -1),
  MCOUNTEREN(0x306, 0xffffffffL),
  MENVCFG(0x30a, CsrFile.SSTC_ENABLE | 1),
  MCOUNTINHIBIT(0x320, 5),
  MHPMEVENT(0x323, 0, 29),
  MSCRATCH(0x340, -1),
  MEPC(0x341, ~1),
  MCAUSE(0x342, -1),
  MTVAL(0x343, -1),
  MIP(0x344, 0x222),
  PMPCFG0(0x3a0, -1),
  PMPCFG2(0x3a2, -1),
  PMPADDR(0x3b0, -1, 16),
  // There are no triggers, which software learns by finding type 0 in tdata1.
  TSELECT(0x7a0, 0),
  TDATA(0x7a1, 0, 3),
  MCYCLE(0xb00, -1),
  MINSTRET(0xb02, -1),
  MHPMCOUNTER(0xb03, 0, 29),
  CYCLE(0xc00, 0),
  TIME(0xc01, 0),
  INSTRET(0xc02, 0),
  HPMCOUNTER(0xc03, 0, 29),
  MVENDORID(0xf11, 0),
  MARCHID(0xf12, 0),
  MIMPID(0xf13, 0),
  MHARTID(0xf14, 0),
  MCONFIGPTR(0xf15, 0);

  public static final int NUMBERS = 4096;

  private static final @Nullable Csr[] BY_NUMBER = new Csr[NUMBERS];

  static {
    for (Csr csr : values()) {
      for (int i = 0; i < csr.count; i++) {
        BY_NUMBER[csr.number + i] = csr;
      }
    }
  }

  public final int number;
  final long writable;

  /** Where {@link CsrFile} stores the row. */
  @SuppressWarnings("EnumOrdinal")
  final int row = ordinal();

  private final int count;

  Csr(int number, long writable) {
    this(number, writable, 1);
  }

  Csr(int number, long writable, int count) {
    this.number = number;
    this.writable = writable;
    this.count = count;
  }

  /** The row for a number, or null if this machine has no such CSR. */
  public static @Nullable Csr find(int number) {
    return BY_NUMBER[number];
  }

  /** The name of a CSR, such as {@code satp} or {@code pmpaddr3}; or its number in hex. */
  public static String nameOf(int number) {
    Csr csr = find(number);
    if (csr == null) {
      return "0x" + Integer.toHexString(number);
    }
    String name = csr.name().toLowerCase(Locale.ROOT);
    return csr.count == 1 ? name : name + (number & (csr == PMPADDR ? 15 : 31));
  }

  /** The lowest privilege level that may access a CSR is part of its number. */
  public static int privilegeOf(int number) {
    return number >> 8 & 3;
  }

  public static boolean isReadOnly(int number) {
    return number >> 10 == 3;
  }
}
