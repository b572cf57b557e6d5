package emu.internal.benchmarks;

import emu.internal.core.EngineMode;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Pte;
import java.io.IOException;

/**
 * A guest that follows pointers round a ring of pages, in a0. Each load needs the one before, so no
 * compiler can move a translation out of the loop.
 */
final class PointerRing {
  static final int PAGES = 17;
  static final int LOADS_PER_ROUND = 16;
  static final int STEPS_PER_ROUND = LOADS_PER_ROUND + GuestLoop.OVERHEAD;

  private static final long VIRTUAL = 0x10_0000_0000L;
  private static final long PHYSICAL = 0x8100_0000L;
  private static final int HOST_CACHE_LINE = 64;

  private PointerRing() {}

  /** Starts the guest on pages whose virtual addresses are {@code stride} bytes apart. */
  static Guest start(EngineMode engine, long stride) throws IOException, SetupException {
    GuestLoop loop =
        new GuestLoop(engine, "li a0, " + VIRTUAL, "ld a0, 0(a0)\n".repeat(LOADS_PER_ROUND));
    for (int page = 0; page < PAGES; page++) {
      long frame = PHYSICAL + (long) page * Frame.SIZE;
      long link = link(page, stride);
      loop.tables.map(link, frame, Pte.READ);
      loop.guest.machine.ram.write(
          frame | (link & Frame.OFFSET_MASK), Long.BYTES, link((page + 1) % PAGES, stride));
    }
    return loop.enter();
  }

  /** Where a page keeps its pointer. The offsets differ so as not to crowd one host cache set. */
  static long link(int page, long stride) {
    return VIRTUAL + page * (stride + HOST_CACHE_LINE);
  }
}
