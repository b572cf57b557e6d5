package emu.internal.mmu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checkpoints of RAM. Each is a two-level table of page copies that never change, and shares with
 * its neighbours every page that was not written between them. So taking or restoring one costs
 * time and memory in proportion to what differs.
 */
final class RamHistory implements FrameWatcher {
  private static final long[] ZEROES = new long[Frame.WORDS];

  /** The copies of 2 MiB of frames; null stands for zeroes. */
  private static final class Group {
    final long[] @Nullable [] pages = new long[Ram.GROUP_FRAMES][];
  }

  private final Ram ram;
  private final Group empty = new Group();

  /** What RAM holds, but for the frames in {@link #changed}. All other frames are watched. */
  private Group[] current;

  private final List<Frame> changed = new ArrayList<>();
  private long bytesCopied;

  RamHistory(Ram ram, int groups) {
    this.ram = ram;
    this.current = new Group[groups];
    Arrays.fill(current, empty);
  }

  void markChanged(Frame frame) {
    changed.add(frame);
  }

  @Override
  public void beforeChange(Frame frame, int offset, int length) {
    frame.unwatch(this);
    changed.add(frame);
  }

  Runnable checkpoint() {
    Group[] saved = current.clone();
    for (Frame frame : changed) {
      int group = number(frame) >> Ram.GROUP_SHIFT;
      if (saved[group] == current[group]) {
        saved[group] = new Group();
        System.arraycopy(current[group].pages, 0, saved[group].pages, 0, Ram.GROUP_FRAMES);
        bytesCopied += (long) Ram.GROUP_FRAMES * Integer.BYTES;
      }
      saved[group].pages[number(frame) % Ram.GROUP_FRAMES] = frame.copy();
      bytesCopied += Frame.SIZE;
    }
    settleOn(saved);
    return () -> restore(saved);
  }

  private void restore(Group[] saved) {
    for (Frame frame : changed) {
      copyBack(saved, frame);
    }
    for (int group = 0; group < saved.length; group++) {
      for (int i = 0; saved[group] != current[group] && i < Ram.GROUP_FRAMES; i++) {
        if (saved[group].pages[i] != current[group].pages[i]) {
          long number = (long) group * Ram.GROUP_FRAMES + i;
          copyBack(saved, ram.frame(ram.base + (number << Frame.SHIFT)));
        }
      }
    }
    settleOn(saved);
  }

  private void copyBack(Group[] saved, Frame frame) {
    long[] page = saved[number(frame) >> Ram.GROUP_SHIFT].pages[number(frame) % Ram.GROUP_FRAMES];
    frame.overwrite(page == null ? ZEROES : page);
  }

  private void settleOn(Group[] saved) {
    for (Frame frame : changed) {
      frame.watch(this);
    }
    changed.clear();
    current = saved;
  }

  private int number(Frame frame) {
    return (int) ((frame.address - ram.base) >>> Frame.SHIFT);
  }

  long bytesCopied() {
    return bytesCopied;
  }
}
