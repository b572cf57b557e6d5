package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.mmu.Access;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import org.jspecify.annotations.Nullable;

/** What a trap's cause and value say. */
public final class TrapText {
  private TrapText() {}

  /** The cause, with the address if it has one: {@code store page fault on 0x0}. */
  public static String what(TrapRecord trap) {
    String cause = Cause.describe(trap.cause);
    return access(trap) == null ? cause : cause + " on " + hex(trap.value);
  }

  /** The kind of access that failed; null if the trap is not about memory. */
  public static @Nullable Access access(TrapRecord trap) {
    return switch (trap.cause < 0 ? -1 : (int) trap.cause) {
      case Cause.FETCH_ACCESS, Cause.FETCH_PAGE_FAULT -> Access.FETCH;
      case Cause.LOAD_MISALIGNED, Cause.LOAD_ACCESS, Cause.LOAD_PAGE_FAULT -> Access.LOAD;
      case Cause.STORE_MISALIGNED, Cause.STORE_ACCESS, Cause.STORE_PAGE_FAULT -> Access.STORE;
      default -> null;
    };
  }

  /** How instructions were being translated, which MPRV does not affect. */
  public static Regime fetchRegime(TrapRecord trap) {
    Regime data = trap.regime;
    long satp = trap.privilege == Privilege.MACHINE ? 0 : data.satp();
    return new Regime(satp, trap.privilege, data.sum(), data.mxr(), data.pmp());
  }
}
