package emu.internal.debugger.trace;

import emu.internal.core.Hart;
import emu.internal.debugger.crash.Places;
import emu.internal.mmu.Access;
import emu.internal.mmu.Bus;
import java.util.Locale;
import java.util.function.Consumer;

/** What the guest asked of the board that the board cannot do. */
final class ErrorTrace implements Bus.ErrorListener, Consumer<String> {
  private final Trace trace;

  ErrorTrace(Trace trace) {
    this.trace = trace;
  }

  @Override
  public void unanswered(long address, int size, Access access) {
    String kind = access.name().toLowerCase(Locale.ROOT);
    accept("nothing answers the " + size + "-byte " + kind + " of physical " + Places.hex(address));
  }

  @Override
  public void accept(String error) {
    Hart hart = trace.machine.currentHart();
    long pc = hart.pc;
    int privilege = hart.privilege;
    trace.event(hart, "error", () -> error + ", at " + trace.places.address(pc, privilege));
  }
}
