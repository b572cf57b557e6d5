package emu.internal.debugger.trace;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.trap.TrapRecord;
import emu.internal.debugger.crash.Places;
import emu.internal.debugger.crash.TrapText;
import org.jspecify.annotations.Nullable;

/** Traps, and returns from them. */
final class TrapTrace implements HartListener {
  private final Trace trace;
  private final Places places;
  private @Nullable TrapRecord unreturned;
  private int repeats;

  TrapTrace(Trace trace) {
    this.trace = trace;
    this.places = trace.places;
  }

  @Override
  public void trapTaken(Hart hart, TrapRecord trap) {
    // The thousand rounds of a trap loop would push its cause off the screen.
    repeats = unreturned != null && trap.repeats(unreturned) ? Math.min(2, repeats + 1) : 0;
    unreturned = trap;
    if (repeats > 1 || !trace.scope.contains(trap.pc, trap.privilege)) {
      return;
    }
    String note = repeats == 0 ? "" : " (again; further repeats are left out)";
    trace.write(
        hart,
        trap.privilege,
        "trap",
        () ->
            TrapText.what(trap)
                + (" at " + places.address(trap.pc, trap.privilege))
                + (" -> " + places.name(trap.vector, trap.handler) + note));
  }

  @Override
  public void trapReturned(Hart hart) {
    unreturned = null;
    long pc = hart.pc;
    int privilege = hart.privilege;
    trace.event(hart, "trap", () -> "return to " + places.address(pc, privilege));
  }
}
