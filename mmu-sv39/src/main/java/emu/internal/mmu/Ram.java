package emu.internal.mmu;

import org.jspecify.annotations.Nullable;

/** Main memory. A frame exists from its first use, so a large machine starts as fast as a small. */
public final class Ram implements DmaMemory, Restorable {
  static final int GROUP_SHIFT = 9;
  static final int GROUP_FRAMES = 1 << GROUP_SHIFT;

  public final long base;
  public final long size;
  public final FrameStore store;

  /** Frames in groups of 2 MiB, so that the table itself is allocated lazily too. */
  private final @Nullable Frame[] @Nullable [] groups;

  private @Nullable RamHistory history;

  public Ram(long base, long size) {
    this.base = base;
    this.size = size;
    this.store = new FrameStore(size);
    this.groups = new Frame[(int) (size >>> (Frame.SHIFT + GROUP_SHIFT)) + 1][];
  }

  @Override
  public boolean contains(long address, long length) {
    long offset = address - base;
    return offset >= 0 && length >= 0 && offset <= size - length;
  }

  /** The frame that holds this address, which must lie in RAM. */
  public Frame frame(long address) {
    int number = (int) ((address - base) >>> Frame.SHIFT);
    @Nullable Frame[] group = groups[number >> GROUP_SHIFT];
    if (group == null) {
      group = new Frame[GROUP_FRAMES];
      groups[number >> GROUP_SHIFT] = group;
    }
    Frame frame = group[number & (GROUP_FRAMES - 1)];
    if (frame == null) {
      frame = new Frame(address & ~Frame.OFFSET_MASK, store);
      group[number & (GROUP_FRAMES - 1)] = frame;
      if (history != null) {
        history.markChanged(frame);
      }
    }
    return frame;
  }

  /** The frame that holds this address, or null if it lies outside RAM or was never touched. */
  public @Nullable Frame existingFrame(long address) {
    if (!contains(address, 1)) {
      return null;
    }
    int number = (int) ((address - base) >>> Frame.SHIFT);
    @Nullable Frame[] group = groups[number >> GROUP_SHIFT];
    return group == null ? null : group[number & (GROUP_FRAMES - 1)];
  }

  public long bytesInUse() {
    return store.bytesInUse();
  }

  /** Reads 1 to 8 bytes at any alignment, zero-extended. Reading allocates no frame. */
  public long read(long address, int size) {
    int inFirstWord = Long.BYTES - (int) (address & 7);
    if (size > inFirstWord) {
      long rest = read(address + inFirstWord, size - inFirstWord);
      return read(address, inFirstWord) | rest << (inFirstWord << 3);
    }
    Frame frame = existingFrame(address);
    return frame == null ? 0 : frame.read((int) address & Frame.OFFSET_MASK, size);
  }

  @Override
  public void read(long address, byte[] into, int offset, int length) {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, Long.BYTES - (int) ((address + done) & 7));
      long word = read(address + done, count);
      for (int i = 0; i < count; i++) {
        into[offset + done++] = (byte) (word >>> (i << 3));
      }
    }
  }

  /** Writes 1 to 8 bytes at any alignment. */
  public void write(long address, int size, long value) {
    int count = Math.min(size, Long.BYTES - (int) (address & 7));
    frame(address).write((int) address & Frame.OFFSET_MASK, count, value);
    if (count < size) {
      write(address + count, size - count, value >>> (count << 3));
    }
  }

  @Override
  public void write(long address, byte[] from, int offset, int length) {
    int done = 0;
    while (done < length) {
      long at = address + done;
      int i = offset + done;
      if ((at & 7) != 0 || length - done < Long.BYTES) {
        write(at, 1, from[i]);
        done++;
        continue;
      }
      // No call per word: a kernel is loaded before the JVM has compiled anything.
      Frame frame = frame(at);
      boolean watched = frame.isWatched();
      int first = ((int) at & Frame.OFFSET_MASK) >> 3;
      int end = Math.min(Frame.WORDS, first + ((length - done) >> 3));
      for (int w = first; w < end; w++, i += Long.BYTES) {
        int low = (from[i] & 255) | (from[i + 1] & 255) << 8 | (from[i + 2] & 255) << 16;
        int high = (from[i + 4] & 255) | (from[i + 5] & 255) << 8 | (from[i + 6] & 255) << 16;
        long word =
            ((low | from[i + 3] << 24) & 0xffffffffL) | (long) (high | from[i + 7] << 24) << 32;
        if (watched) {
          frame.write(w << 3, Long.BYTES, word);
        } else {
          store.words[frame.first + w] = word;
        }
      }
      done += (end - first) << 3;
    }
  }

  /** Zeroes a range without allocating the frames that were never touched. */
  public void clear(long address, long length) {
    long end = address + length;
    for (long at = address; at < end; ) {
      long pageEnd = Math.min(end, (at | Frame.OFFSET_MASK) + 1);
      if (existingFrame(at) != null) {
        write(at, new byte[Frame.SIZE], 0, (int) (pageEnd - at));
      }
      at = pageEnd;
    }
  }

  @Override
  public Runnable checkpoint() {
    if (history == null) {
      history = new RamHistory(this, groups.length);
      for (long address = base; address < base + size; address += Frame.SIZE) {
        Frame frame = existingFrame(address);
        if (frame != null) {
          history.markChanged(frame);
        }
      }
    }
    return history.checkpoint();
  }

  /** How many bytes all checkpoints so far have copied. */
  public long bytesCopied() {
    return history == null ? 0 : history.bytesCopied();
  }
}
