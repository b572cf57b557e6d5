package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** Patterns of calls that suit pages and objects alike. */
final class Workloads {
  private Workloads() {}

  /** From 1 to {@code most}, with each doubling as likely as the next. */
  static long skewed(SplittableRandom random, long most) {
    long bound = 2L << random.nextInt(Long.SIZE - Long.numberOfLeadingZeros(most));
    return Math.min(most, random.nextLong(bound / 2, bound));
  }

  /** Allocates and frees at random, hovering about {@code population} live blocks. */
  static void churn(
      Trial trial, SplittableRandom random, int calls, int population, LongSupplier sizes)
      throws Fault {
    List<Block> blocks = new ArrayList<>(trial.live.blocks());
    for (int i = 0; i < calls; i++) {
      if (blocks.isEmpty() || random.nextInt(2 * population) >= blocks.size()) {
        Block block = trial.alloc(sizes.getAsLong());
        if (block != null) {
          blocks.add(block);
        }
      } else {
        trial.free(blocks.remove(random.nextInt(blocks.size())));
      }
    }
  }

  /** Allocates up to {@code count} blocks, and says whether none was refused. */
  static boolean allocate(Trial trial, long count, LongSupplier sizes) throws Fault {
    for (long i = 0; i < count; i++) {
      if (trial.alloc(sizes.getAsLong()) == null) {
        return false;
      }
    }
    return true;
  }

  /** Frees every second block by address, which leaves each hole between live neighbours. */
  static void freeAlternate(Trial trial) throws Fault {
    List<Block> blocks = new ArrayList<>(trial.live.blocks());
    for (int i = 0; i < blocks.size(); i += 2) {
      trial.free(blocks.get(i));
    }
  }

  static void freeAll(Trial trial, SplittableRandom random) throws Fault {
    List<Block> blocks = new ArrayList<>(trial.live.blocks());
    while (!blocks.isEmpty()) {
      trial.free(blocks.remove(random.nextInt(blocks.size())));
    }
  }
}
