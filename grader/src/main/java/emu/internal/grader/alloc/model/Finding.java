package emu.internal.grader.alloc.model;

import java.util.List;

/**
 * A fault, and the calls that lead to it.
 *
 * @param rounds how often the calls must be made; 0 if the kernel made them itself
 * @param needsFill whether it shows only if the blocks are written to
 * @param foundAfter how many calls led to it before shrinking
 */
public record Finding(
    Fault fault, List<Call> calls, int rounds, boolean needsFill, int foundAfter) {
  /** How many calls it takes in all. */
  public int length() {
    return calls.size() * rounds;
  }

  public boolean wasWatched() {
    return rounds == 0;
  }
}
