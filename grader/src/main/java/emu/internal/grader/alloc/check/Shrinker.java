package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Finding;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Cuts a failing trial down by delta debugging: leave out or simplify some calls, play the rest
 * from the snapshot, and keep the change if a fault with the same word remains.
 */
final class Shrinker {
  private static final long INSTRUCTIONS = 25_000_000;

  /** The host's work for a trial and for each call, in guest instructions that take as long. */
  private static final long TRIAL_OVERHEAD = 5_000;

  private static final long CALL_OVERHEAD = 300;

  private final Subject<?> subject;
  private final Trial original;
  private final Fault originalFault;
  private final long patience;
  private Trial best;
  private Fault fault;
  private long spent;

  private Shrinker(Subject<?> subject, Trial failed, Fault fault) {
    this.subject = subject;
    this.original = failed;
    this.originalFault = fault;
    this.best = failed;
    this.fault = fault;
    // Waiting out every hang in full would take the whole budget.
    long slowest =
        failed.calls.subList(0, Math.max(0, failed.calls.size() - 1)).stream()
            .mapToLong(Call::instructions)
            .max()
            .orElse(0);
    patience = Math.min(Trial.PATIENCE, 50_000 + 2 * slowest);
  }

  static Finding shrink(Subject<?> subject, Trial failed, Fault fault) {
    return new Shrinker(subject, failed, fault).shrink();
  }

  private Finding shrink() {
    List<Step> before;
    do {
      before = best.steps;
      dropBlocks();
      dropOtherSteps();
      joinNeighbours();
      simplifySizes();
    } while (!best.steps.equals(before) && spent < INSTRUCTIONS);

    boolean needsFill = fault.word == Word.CORRUPTION || !fails(best.steps, false, Trial.PATIENCE);
    if (needsFill && !fails(best.steps, true, Trial.PATIENCE)) {
      best = original;
      fault = originalFault;
    }
    int foundAfter = original.calls.size() * original.rounds;
    return new Finding(fault, List.copyOf(best.calls), best.rounds, needsFill, foundAfter);
  }

  /** Leaves out allocations with their frees: many at a time, then fewer. */
  private void dropBlocks() {
    for (int chunk = Integer.highestOneBit(best.allocations); chunk > 0; chunk /= 2) {
      for (int end = best.allocations; end > 0 && spent < INSTRUCTIONS; end -= chunk) {
        List<Step> rest = new ArrayList<>();
        for (Step step : best.steps) {
          if (step.block() < end - chunk || step.block() >= end || step.block() < 0) {
            rest.add(step);
          }
        }
        attempt(rest);
      }
    }
  }

  private void dropOtherSteps() {
    for (int i = best.steps.size() - 1; i >= 0 && spent < INSTRUCTIONS; i--) {
      if (i < best.steps.size() && best.steps.get(i).kind() != Step.Kind.ALLOC) {
        List<Step> rest = new ArrayList<>(best.steps);
        rest.remove(i);
        attempt(rest);
      }
    }
  }

  /** Blocks that only take up room can often be one block. */
  private void joinNeighbours() {
    for (int i = best.steps.size() - 1; i > 0 && spent < INSTRUCTIONS; i--) {
      List<Step> steps = best.steps;
      if (i < steps.size()
          && steps.get(i).kind() == Step.Kind.ALLOC
          && steps.get(i - 1).kind() == Step.Kind.ALLOC
          && best.api.inPages()) {
        List<Step> joined = resized(i - 1, steps.get(i - 1).size() + steps.get(i).size());
        joined.remove(i);
        attempt(joined);
      }
    }
  }

  private void simplifySizes() {
    for (int i = 0; i < best.steps.size() && spent < INSTRUCTIONS; i++) {
      long size = best.steps.get(i).size();
      Set<Long> tried = new HashSet<>();
      for (long simpler : new long[] {1, 2, 3, 4, 8, size / 2, Long.highestOneBit(size)}) {
        boolean isSimpler = simpler < size && (simpler <= 8 || Long.bitCount(simpler) == 1);
        if (isSimpler && simpler > 0 && tried.add(simpler) && attempt(resized(i, simpler))) {
          break;
        }
      }
    }
  }

  private List<Step> resized(int index, long size) {
    List<Step> steps = new ArrayList<>(best.steps);
    steps.set(index, new Step(Step.Kind.ALLOC, steps.get(index).block(), size));
    return steps;
  }

  private boolean attempt(List<Step> steps) {
    return !steps.isEmpty() && !steps.equals(best.steps) && fails(steps, true, patience);
  }

  private boolean fails(List<Step> steps, boolean fills, long instructionsPerCall) {
    Trial trial = subject.newTrial();
    trial.mindOnly(fault.word);
    trial.fills = fills;
    trial.patience = instructionsPerCall;
    long start = trial.guest.totalCost();
    Fault found = Trial.run(trial, again -> again.replay(steps));
    spent += trial.guest.totalCost() - start + TRIAL_OVERHEAD + CALL_OVERHEAD * trial.calls.size();
    if (found == null
        || found.word != fault.word
        || trial.calls.size() * trial.rounds > best.calls.size() * best.rounds) {
      return false;
    }
    best = trial;
    fault = found;
    return true;
  }
}
