package emu.internal.debugger.rewind;

import emu.internal.mmu.Frame;
import emu.internal.mmu.FrameWatcher;
import emu.internal.mmu.Ram;
import java.util.BitSet;

/** Which pages of RAM the next snapshot will have to copy. */
final class DirtyPages implements FrameWatcher {
  private final Ram ram;
  private final BitSet known = new BitSet();
  private BitSet dirty = new BitSet();

  DirtyPages(Ram ram) {
    this.ram = ram;
  }

  @Override
  public void beforeChange(Frame frame, int offset, int length) {
    frame.unwatch(this);
    dirty.set((int) ((frame.address - ram.base) >>> Frame.SHIFT));
  }

  /** The numbers of the pages that were changed or first used since the last call. */
  BitSet take() {
    long unknown = (ram.bytesInUse() >> Frame.SHIFT) - known.cardinality();
    for (int page = known.nextClearBit(0); unknown > 0; page = known.nextClearBit(page + 1)) {
      if (ram.existingFrame(address(page)) != null) {
        known.set(page);
        dirty.set(page);
        unknown--;
      }
    }
    BitSet taken = dirty;
    dirty = new BitSet();
    for (int page = taken.nextSetBit(0); page >= 0; page = taken.nextSetBit(page + 1)) {
      ram.frame(address(page)).watch(this);
    }
    return taken;
  }

  private long address(int page) {
    return ram.base + ((long) page << Frame.SHIFT);
  }
}
