package emu.internal.mmu;

/** The fields of {@code satp}: a mode in bits 63-60, an ASID, and the root table's page number. */
public final class Satp {
  public static final int BARE = 0;
  public static final int SV39 = 8;

  private Satp() {}

  public static int mode(long satp) {
    return (int) (satp >>> 60);
  }

  public static boolean isSupported(long satp) {
    return mode(satp) == BARE || mode(satp) == SV39;
  }

  public static long rootTable(long satp) {
    return (satp & ((1L << 44) - 1)) << Frame.SHIFT;
  }
}
