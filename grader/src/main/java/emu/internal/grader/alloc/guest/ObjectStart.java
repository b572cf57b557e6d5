package emu.internal.grader.alloc.guest;

import emu.internal.machine.Clock;
import emu.internal.machine.SetupException;
import emu.internal.machine.Snapshot;
import emu.internal.machine.Stop;
import java.util.List;

/** Brings the kernel to where its allocator can be called. */
public final class ObjectStart {
  /** How long after its page allocator is ready a kernel may take to use its object allocator. */
  private static final double SECONDS = 0.5;

  private ObjectStart() {}

  /** Runs to the entry of a function. */
  public static void at(Guest guest, String function) throws SetupException {
    long address = ObjectFunctions.address(guest.kernel, function);
    if (guest.pc() == address) {
      return;
    }
    Stop stop = guest.runTo(List.of(address));
    if (guest.pc() != address) {
      throw new SetupException(
          "--start-at " + function + " was never reached: the kernel " + guest.explain(stop));
    }
  }

  /**
   * Runs to the kernel's own first allocation, and says whether there is one. If not, it stops at
   * the end of the boot, by when any initialisation has been done; or stays, if the boot ends
   * badly.
   */
  public static boolean atFirstUse(Guest guest, ObjectFunctions functions, boolean booted) {
    Snapshot before = guest.machine.snapshot();
    List<Long> alloc = List.of(functions.alloc());
    Stop stop =
        booted
            ? guest.runTo(alloc, guest.machine.clock.cycles() + Clock.cyclesIn(SECONDS))
            : guest.runTo(alloc);
    if (guest.pc() == functions.alloc()) {
      return true;
    }
    boolean idle = stop.reason() == Stop.Reason.HALTED || stop.reason() == Stop.Reason.GUEST_TIME;
    if (!idle || guest.isInUserMode()) {
      before.restore();
    }
    return false;
  }
}
