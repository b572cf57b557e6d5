package emu.internal.mmu;

/**
 * Everything but memory itself that decides how an address translates.
 *
 * @param sum {@code mstatus.SUM}: S-mode may load and store in user pages
 * @param mxr {@code mstatus.MXR}: executable pages may be read
 */
public record Regime(long satp, int privilege, boolean sum, boolean mxr, Pmp pmp) {
  public boolean isPaged() {
    return privilege != Privilege.MACHINE && Satp.mode(satp) == Satp.SV39;
  }
}
