package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.ObjectFunctions;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.machine.Snapshot;
import emu.internal.mmu.Frame;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An object allocator, and what experiments have shown about it. */
final class ObjectDesign implements Subject<ObjectTrial> {
  /** Instructions to allow for each byte of a call, since some allocators clear them. */
  private static final long COST_PER_BYTE = 16;

  /** An allocator with so many has no classes, and merely rounds each size. */
  static final int MOST_CLASSES = 24;

  private static final long LARGEST_TRIED = 16L * Frame.SIZE;
  private static final int[] HEADER_SIZES = {8, 16, 24, 32, 40, 48, 64};

  final Guest guest;
  final ObjectFunctions functions;

  /** The page allocator beneath, if the kernel has one that can be asked. */
  final @Nullable PageDesign pages;

  /** The sizes worth trying, up to {@link #largest}. */
  final TreeSet<Long> sizes = new TreeSet<>();

  /** For each size class, its largest request and the distance between its objects. */
  final TreeMap<Long, Long> classes = new TreeMap<>();

  /** The largest request that is served, or that crashes the allocator. */
  long largest;

  boolean panicsIfTooLarge;

  private final Snapshot start;

  /** Takes over the guest where it stands. */
  ObjectDesign(Guest guest, ObjectFunctions functions, @Nullable PageDesign pages) {
    this.guest = guest;
    this.functions = functions;
    this.pages = pages;
    start = guest.takeOver();
  }

  @Override
  public ObjectTrial newTrial() {
    start.restore();
    return new ObjectTrial(this);
  }

  long alloc(long size, long patience) throws Fault {
    return guest.call(functions.alloc(), size, 0, patience + size * COST_PER_BYTE);
  }

  void free(long pointer, long size, long patience) throws Fault {
    guest.call(functions.free(), pointer, size, patience + size * COST_PER_BYTE);
  }

  /** Whether any of a few ordinary requests succeeds, as none does before initialisation. */
  boolean isReady() {
    for (long size : new long[] {32, 128}) {
      start.restore();
      try {
        if (alloc(size, Trial.PATIENCE) != 0) {
          return true;
        }
      } catch (Fault notReady) {
        return false;
      }
    }
    return false;
  }

  void learn() {
    if (!functions.api().allocTakesSize()) {
      largest = Frame.SIZE;
      sizes.add(largest);
      return;
    }
    for (long size = 1; size <= LARGEST_TRIED; size *= 2) {
      addAround(size);
      if (size >= 32 && size < Frame.SIZE) {
        addAround(size / 2 * 3);
      }
    }
    for (int header : HEADER_SIZES) {
      sizes.add((long) Frame.SIZE - header);
      sizes.add((long) Frame.SIZE - header + 1);
    }
    learnLargest();
    learnClasses();
    sizes.removeIf(size -> size < 1 || size > largest);
  }

  private void addAround(long size) {
    sizes.add(size - 1);
    sizes.add(size);
    sizes.add(size + 1);
  }

  /** An allocator may stop at some size, by returning NULL or by a panic that says so. */
  private void learnLargest() {
    largest = 1;
    for (long size : sizes.tailSet(1L, false).descendingSet()) {
      start.restore();
      try {
        if (alloc(size, Trial.PATIENCE) == 0) {
          continue;
        }
      } catch (Fault fault) {
        if (fault.word == Fault.Word.PANIC) {
          panicsIfTooLarge = true;
          continue;
        }
      }
      largest = size;
      return;
    }
  }

  boolean servesAllSizes() {
    return largest > LARGEST_TRIED || !functions.api().allocTakesSize();
  }

  /** Finds each boundary where the distance between objects of one size changes. */
  private void learnClasses() {
    long limit = Math.min(largest, Frame.SIZE / 2);
    for (long size = 1; size <= limit && classes.size() < MOST_CLASSES; size++) {
      long stride = stride(size);
      if (stride < size || stride >= Frame.SIZE) {
        return;
      }
      long beyond = Math.min(stride, limit) + 1;
      for (long probe = beyond - 1; beyond - size > 1; probe = (size + beyond) / 2) {
        if (stride(probe) == stride) {
          size = probe;
        } else {
          beyond = probe;
        }
      }
      classes.put(size, stride);
      addAround(size);
    }
  }

  private long stride(long size) {
    start.restore();
    try {
      long first = alloc(size, Trial.PATIENCE / 10);
      long second = alloc(size, Trial.PATIENCE / 10);
      long third = alloc(size, Trial.PATIENCE / 10);
      return Math.min(Math.abs(second - first), Math.abs(third - second));
    } catch (Fault fault) {
      return 0;
    }
  }

  /** How many bytes an object of this size takes up, as far as is known. */
  long footprint(long size) {
    Map.Entry<Long, Long> sizeClass = classes.ceilingEntry(size);
    return sizeClass == null ? size : sizeClass.getValue();
  }
}
