package emu.internal.mmu;

/** A guest exception on its way to the hart. Guests raise millions, so it has no stack trace. */
public final class Trap extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The exception code, for {@code mcause} or {@code scause}. */
  public final int code;

  /** The faulting address or instruction, for {@code mtval} or {@code stval}. */
  public final long value;

  public Trap(int code, long value) {
    super(null, null, false, false);
    this.code = code;
    this.value = value;
  }
}
