package emu.internal.mmu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One 4 KiB page of RAM.
 *
 * <p>A watched frame is kept out of the store TLB, so every store to it comes through {@link
 * #write} and its watchers hear of it. That one mechanism serves decoded code, page tables and
 * snapshots, and costs other frames nothing.
 */
public final class Frame {
  public static final int SHIFT = 12;
  public static final int SIZE = 1 << SHIFT;
  public static final int OFFSET_MASK = SIZE - 1;
  public static final int WORDS = SIZE / Long.BYTES;

  private static final FrameWatcher[] NO_WATCHERS = {};

  /** The physical address of the first byte. */
  public final long address;

  /** The index of its first word in the store. */
  final int first;

  private final FrameStore store;

  /** Where the store TLB has pointed here, so that watching need not search it. */
  @Nullable StoreSlots storeSlots;

  private FrameWatcher[] watchers = NO_WATCHERS;

  Frame(long address, FrameStore store) {
    this.store = store;
    this.first = store.allocate();
    this.address = address;
  }

  /** Reads {@code size} bytes, zero-extended, that lie within one aligned word. */
  public long read(int offset, int size) {
    return (store.words[first + (offset >> 3)] >>> (offset << 3)) & mask(size);
  }

  /** Writes {@code size} bytes that lie within one aligned word. */
  public void write(int offset, int size, long value) {
    long old = store.words[first + (offset >> 3)];
    long changed = (old ^ (value << (offset << 3))) & (mask(size) << (offset << 3));
    if (changed != 0) {
      announceChange(offset, size);
      store.words[first + (offset >> 3)] = old ^ changed;
    }
  }

  long[] copy() {
    return Arrays.copyOfRange(store.words, first, first + WORDS);
  }

  /** Replaces the whole page. Only the words that differ count as changed. */
  void overwrite(long[] contents) {
    for (int i = 0; i < WORDS; i++) {
      write(i << 3, Long.BYTES, contents[i]);
    }
  }

  private void announceChange(int offset, int length) {
    for (FrameWatcher watcher : watchers) {
      watcher.beforeChange(this, offset, length);
    }
  }

  public void watch(FrameWatcher watcher) {
    FrameWatcher[] more = new FrameWatcher[watchers.length + 1];
    System.arraycopy(watchers, 0, more, 0, watchers.length);
    more[watchers.length] = watcher;
    watchers = more;
    if (storeSlots != null) {
      storeSlots.evict();
    }
  }

  public void unwatch(FrameWatcher watcher) {
    FrameWatcher[] kept = new FrameWatcher[watchers.length];
    int count = 0;
    for (FrameWatcher other : watchers) {
      if (other != watcher) {
        kept[count++] = other;
      }
    }
    watchers = count == 0 ? NO_WATCHERS : Arrays.copyOf(kept, count);
  }

  /** The watcher of this class, if the frame has one. */
  public <T extends FrameWatcher> @Nullable T watcher(Class<T> type) {
    for (FrameWatcher watcher : watchers) {
      if (watcher.getClass() == type) {
        return type.cast(watcher);
      }
    }
    return null;
  }

  boolean isWatched() {
    return watchers.length != 0;
  }

  /** Ones in the low {@code size} bytes. */
  public static long mask(int size) {
    return -1L >>> (Long.SIZE - (size << 3));
  }
}
