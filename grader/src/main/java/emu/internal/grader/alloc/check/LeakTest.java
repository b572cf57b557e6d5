package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells a leak from a cache. An object allocator may keep its empty slabs, so its pages need not
 * come back; but a round of calls that frees all it takes must not cost more every time.
 */
final class LeakTest {
  /** How many rounds in a row must each lose pages. */
  private static final int LOSING_ROUNDS = 6;

  /** How far to go in search of the end of a pool that never reuses an address. */
  private static final int MOST_CALLS = 5000;

  private final Trial trial;
  private final @Nullable PageDesign pages;
  private final List<Step> round;
  private final int recordedSteps;
  private final int recordedCalls;
  private final int recordedAllocations;
  private final Set<Long> addresses = new HashSet<>();

  /** The trial must have played the round once. */
  LeakTest(Trial trial, @Nullable PageDesign pages, List<Step> round) {
    this.trial = trial;
    this.pages = pages;
    this.round = round;
    recordedSteps = trial.steps.size();
    recordedCalls = trial.calls.size();
    recordedAllocations = trial.allocations;
    trial.calls.forEach(call -> addresses.add(call.address()));
  }

  void run() throws Fault {
    long first = freePages();
    long second = first;
    long count = first;
    boolean losing = true;
    boolean reuses = false;
    for (int played = 2; losing || (!reuses && played * round.size() < MOST_CALLS); played++) {
      reuses |= playAgain(played, reuses);
      long now = freePages();
      losing &= now < count;
      count = now;
      second = played == 2 ? now : second;
      if (losing && played > LOSING_ROUNDS) {
        foldInto(2);
        throw new Fault(
            Word.LEAK,
            "each round of these calls loses " + Words.count(first - second, "page"),
            "the second round reuses what the first freed",
            "nr_free_pages() is "
                + first
                + " after one round, "
                + second
                + " after two, and "
                + now
                + " after "
                + played,
            "assert(nr_free_pages() >= before);");
      }
    }
  }

  private long freePages() throws Fault {
    return pages == null || pages.count == PageDesign.NO_COUNT ? 0 : pages.freeCount();
  }

  /** Says whether an address came up again. */
  private boolean playAgain(int played, boolean reusedBefore) throws Fault {
    int from = trial.calls.size();
    try {
      trial.replay(round);
    } catch (Fault fault) {
      // Without REPEAT, the steps spell out every round, and shrink like any others.
      trial.steps.remove(recordedSteps - 1);
      throw fault;
    }
    List<Call> calls = trial.calls.subList(from, trial.calls.size());
    boolean reuses = false;
    for (Call call : calls) {
      if (call.address() == Call.NULL && !reusedBefore && !reuses) {
        String failing = trial.api.allocCall(call.size());
        foldInto(played);
        throw new Fault(
            Word.LEAK,
            "freed objects are never used again, and memory runs out",
            "every round succeeds as the first did",
            failing + " returns NULL in round " + played);
      }
      reuses |= !call.frees() && !addresses.add(call.address());
    }
    return reuses;
  }

  /** Leaves the first round on record, to be printed as a loop. */
  private void foldInto(int rounds) {
    trial.rounds = rounds;
    trial.steps.subList(recordedSteps, trial.steps.size()).clear();
    trial.calls.subList(recordedCalls, trial.calls.size()).clear();
    trial.allocations = recordedAllocations;
  }
}
