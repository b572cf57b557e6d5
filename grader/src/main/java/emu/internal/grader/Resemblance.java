package emu.internal.grader;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a near miss by the pairs of adjacent characters that it shares, which is fast. */
public final class Resemblance {
  private static final double LEAST_SHARE = 0.5;

  private Resemblance() {}

  /** The index of the candidate most like {@code wanted}, or -1 if none is much like it. */
  public static int nearest(String wanted, List<String> candidates) {
    int[] pairs =
        IntStream.range(1, wanted.length()).map(i -> pair(wanted, i)).sorted().distinct().toArray();
    BitSet shared = new BitSet();
    int best = -1;
    double bestScore = 0;
    for (int index = 0; index < candidates.size(); index++) {
      String candidate = candidates.get(index);
      shared.clear();
      for (int i = 1; i < candidate.length(); i++) {
        int found = Arrays.binarySearch(pairs, pair(candidate, i));
        if (found >= 0) {
          shared.set(found);
        }
      }
      int count = shared.cardinality();
      // Between equals, the nearer length wins.
      double score = count + 1.0 / (2 + Math.abs(candidate.length() - wanted.length()));
      if (count > 0 && count >= LEAST_SHARE * pairs.length && score > bestScore) {
        best = index;
        bestScore = score;
      }
    }
    return best;
  }

  private static int pair(String text, int end) {
    return Character.toLowerCase(text.charAt(end - 1)) << 16
        | Character.toLowerCase(text.charAt(end));
  }
}
