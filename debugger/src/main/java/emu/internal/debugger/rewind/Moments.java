package emu.internal.debugger.rewind;

import emu.internal.core.Hart;
import emu.internal.machine.Machine;
import emu.internal.machine.Snapshot;
import emu.internal.mmu.Frame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots of one run, in bounded memory. They are thinned so that they lie close together
 * near the machine's position, and further apart with distance from it.
 */
final class Moments {
  static final int MOST_KEPT = 200;

  /** A snapshot, with what thinning and searching need to know about it. */
  static final class Moment {
    final Snapshot snapshot;
    final long steps;
    final long[] hartSteps;

    /** Whether the debugger changed the guest here, so that no replay can reproduce it. */
    final boolean edited;

    /** The pages that it does not share with the moment before. */
    private final BitSet pages;

    private final long diskPosition;

    private Moment(Machine machine, boolean edited, BitSet pages) {
      this.snapshot = machine.snapshot();
      this.steps = snapshot.steps;
      this.hartSteps = machine.harts.stream().mapToLong(Hart::steps).toArray();
      this.edited = edited;
      this.pages = pages;
      this.diskPosition = machine.diskHistoryPosition();
    }
  }

  private final Machine machine;
  private final long budget;
  private final DirtyPages dirty;
  private final List<Moment> moments = new ArrayList<>();
  private long furthestDiskPosition;

  /**
   * Starts with the present. The budget is in bytes of RAM, on top of the oldest snapshot. Disk
   * writes get half as much again.
   */
  Moments(Machine machine, long budget) {
    this.machine = machine;
    this.budget = budget;
    this.dirty = new DirtyPages(machine.ram);
    moments.add(new Moment(machine, false, dirty.take()));
  }

  /** Adds the present. If it was edited, it replaces all that came from here on. */
  void capture(boolean edited) {
    long now = machine.steps();
    BitSet pages = dirty.take();
    while (edited && !moments.isEmpty() && moments.get(moments.size() - 1).steps >= now) {
      pages.or(moments.remove(moments.size() - 1).pages);
    }
    moments.add(indexAtOrBefore(now) + 1, new Moment(machine, edited, pages));
    furthestDiskPosition = Math.max(furthestDiskPosition, machine.diskHistoryPosition());
    // Thinning frees no disk writes: the oldest snapshot needs them all.
    while (diskBytes() > budget / 2 && moments.size() > 1 && moments.get(1).steps <= now) {
      moments.remove(0);
    }
    thin(now);
  }

  void goTo(Moment moment) {
    moment.snapshot.rewind();
    dirty.take();
  }

  Moment oldest() {
    return moments.get(0);
  }

  /** The last moment that is not after a step; or else the oldest. */
  Moment atOrBefore(long steps) {
    return moments.get(Math.max(0, indexAtOrBefore(steps)));
  }

  /** The last moment at which a hart had taken fewer steps than it has now. */
  @Nullable Moment beforeLastStepOf(Hart hart) {
    for (int i = moments.size() - 1; i >= 0; i--) {
      if (moments.get(i).hartSteps[hart.id] < hart.steps()) {
        return moments.get(i);
      }
    }
    return null;
  }

  @Nullable Moment nextEditAfter(long steps) {
    for (int i = indexAtOrBefore(steps) + 1; i < moments.size(); i++) {
      if (moments.get(i).edited) {
        return moments.get(i);
      }
    }
    return null;
  }

  int count() {
    return moments.size();
  }

  /** At least as much as the copies of RAM take, beyond the oldest. */
  long bytes() {
    long pages = 0;
    for (Moment moment : moments.subList(1, moments.size())) {
      pages += moment.pages.cardinality();
    }
    return pages << Frame.SHIFT;
  }

  /** What the log of disk writes takes. */
  long diskBytes() {
    return furthestDiskPosition - oldest().diskPosition;
  }

  private int indexAtOrBefore(long steps) {
    int index = moments.size() - 1;
    while (index >= 0 && moments.get(index).steps > steps) {
      index--;
    }
    return index;
  }

  private void thin(long now) {
    while (moments.size() > 2 && (moments.size() > MOST_KEPT || bytes() > budget)) {
      int victim = leastMissed(now);
      if (victim == 0 && moments.get(1).steps > now) {
        return;
      }
      Moment gone = moments.remove(victim);
      moments.get(victim).pages.or(gone.pages);
    }
  }

  /** The one that leaves the smallest gap for its distance; if all are edits, the oldest. */
  private int leastMissed(long now) {
    int best = 0;
    double bestLoss = Double.POSITIVE_INFINITY;
    for (int i = 1; i < moments.size() - 1; i++) {
      double gap = (double) (moments.get(i + 1).steps - moments.get(i - 1).steps);
      double loss = gap / (Math.abs(now - moments.get(i).steps) + 1.0);
      if (!moments.get(i).edited && loss < bestLoss) {
        best = i;
        bestLoss = loss;
      }
    }
    return best;
  }
}
