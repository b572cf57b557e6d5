package emu.internal.grader.alloc.check;

import emu.internal.core.isa.Registers;
import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.model.Api;
import emu.internal.mmu.Frame;
import emu.internal.mmu.FrameWatcher;
import emu.internal.mmu.Ram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that are handed out. Their frames are watched, so damage is laid at the door of the
 * very store that did it, and no block has to be read back.
 */
final class LiveMemory implements FrameWatcher {
  /** A store into a live block, with the pc and ra at the time, or 0 if they are not known. */
  record Damage(Block block, long address, int length, long pc, long ra) {}

  /** The fill in each of eight bytes. */
  private static final long FILL_WORD = Long.divideUnsigned(-1L, 0xff) * Api.FILL;

  private final Guest guest;
  private final Ram ram;
  private final TreeMap<Long, Block> blocks = new TreeMap<>();
  private final BitSet watched = new BitSet();
  private final List<Frame> frames = new ArrayList<>();
  private boolean armed;
  private long ramInUse;
  private @Nullable Damage damage;

  LiveMemory(Guest guest) {
    this.guest = guest;
    this.ram = guest.machine.ram;
  }

  /** In address order. */
  Collection<Block> blocks() {
    return blocks.values();
  }

  @Nullable Block overlapping(long address, long bytes) {
    Map.Entry<Long, Block> below = blocks.lowerEntry(address + bytes);
    return below != null && below.getValue().end() > address ? below.getValue() : null;
  }

  void add(Block block) {
    blocks.put(block.address(), block);
    watchFrames(block, false);
  }

  void remove(Block block) {
    blocks.remove(block.address());
  }

  void fill(long address, long bytes) {
    for (long at = address; at < address + bytes; ) {
      Frame frame = ram.frame(at);
      long end = Math.min(address + bytes, frame.address + Frame.SIZE);
      while (at < end) {
        int size = (int) Math.min(end - at, Long.BYTES - (at & 7));
        frame.write((int) at & Frame.OFFSET_MASK, size, FILL_WORD);
        at += size;
      }
    }
  }

  void beforeCall() {
    armed = true;
    damage = null;
    ramInUse = ram.bytesInUse();
  }

  /** The first store into a live block since {@link #beforeCall}, if there was one. */
  @Nullable Damage afterCall() {
    armed = false;
    if (ram.bytesInUse() != ramInUse) {
      // A frame that did not exist could not be watched.
      for (Block block : blocks.values()) {
        if (block.bytes() > Frame.SIZE) {
          watchFrames(block, true);
        }
      }
    }
    return damage;
  }

  private void watchFrames(Block block, boolean wereZero) {
    for (long at = block.address() & ~Frame.OFFSET_MASK; at < block.end(); at += Frame.SIZE) {
      Frame frame = ram.existingFrame(at);
      int number = (int) ((at - ram.base) >> Frame.SHIFT);
      if (frame != null && !watched.get(number)) {
        watched.set(number);
        frames.add(frame);
        frame.watch(this);
        int written = wereZero ? firstNonZero(frame) : -1;
        if (written >= 0) {
          note(at + written, Long.BYTES, 0, 0);
        }
      }
    }
  }

  /** The offset of the first word that is not zero, or -1. */
  static int firstNonZero(Frame frame) {
    for (int offset = 0; offset < Frame.SIZE; offset += Long.BYTES) {
      if (frame.read(offset, Long.BYTES) != 0) {
        return offset;
      }
    }
    return -1;
  }

  @Override
  public void beforeChange(Frame frame, int offset, int length) {
    if (armed) {
      note(frame.address + offset, length, guest.pc(), guest.register(Registers.RA));
    }
  }

  private void note(long address, int length, long pc, long ra) {
    Block block = damage == null ? overlapping(address, length) : null;
    if (block != null) {
      damage = new Damage(block, address, length, pc, ra);
    }
  }

  void stopWatching() {
    armed = false;
    frames.forEach(frame -> frame.unwatch(this));
  }
}
