package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.trap.Cause;
import emu.internal.mmu.Access;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import emu.internal.mmu.Walk;

/**
 * The one departure from the specification that lets ucore boot.
 *
 * <p>Its entry code turns on a page table that does not map the pc, and jumps high only a few
 * instructions later. Hardware would fault, fault again at the unmapped trap vector, and loop for
 * ever. In just that hopeless case we go on fetching from the old physical page until the next jump
 * or trap. If the vector can be fetched, the fault is delivered: Linux depends on taking it.
 */
final class PagingSwitch {
  private PagingSwitch() {}

  static void writeSatp(Hart hart, long value) {
    AddressSpace before = hart.mmu.fetchSpace;
    hart.csrs.write(Csr.SATP.number, value);
    AddressSpace after = hart.mmu.fetchSpace;
    long page = hart.pc & ~Frame.OFFSET_MASK;
    if (after == before) {
      return;
    }
    Walk next = walk(hart, after.regime, hart.pc);
    if (canFetch(hart, next)) {
      hart.stalePage = Hart.NO_STALE_PAGE;
    } else if (hart.stalePage == Hart.NO_STALE_PAGE && !canFetchVector(hart, after.regime, next)) {
      hart.stalePage = walk(hart, before.regime, page).physical();
    }
    hart.reviewAttention();
  }

  private static boolean canFetchVector(Hart hart, Regime regime, Walk failed) {
    boolean accessFault = failed.fault() == null || failed.fault() == Walk.Fault.TABLE_UNREACHABLE;
    int cause = accessFault ? Cause.FETCH_ACCESS : Cause.FETCH_PAGE_FAULT;
    long vector = hart.traps.vector(cause);
    return hart.traps.handlerPrivilege(cause) == Privilege.MACHINE
        ? hart.mmu.bus.isMemory(vector, 2)
        : canFetch(hart, walk(hart, regime, vector));
  }

  private static boolean canFetch(Hart hart, Walk walk) {
    return walk.fault() == null && hart.mmu.bus.isMemory(walk.physical(), 2);
  }

  private static Walk walk(Hart hart, Regime regime, long address) {
    return PageWalker.walk(hart.mmu.bus.ram, regime, address, Access.FETCH);
  }
}
