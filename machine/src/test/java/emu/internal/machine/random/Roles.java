package emu.internal.machine.random;

import java.util.List;

/** The registers that a random program sets aside, so that it always ends. */
final class Roles {
  /** Points to the data. Zero tells the trap handlers that the program is over. */
  static final int DATA = 3;

  static final int SCRATCH = 4;

  /** Collects results that would be overwritten unseen. */
  static final int SUM = 23;

  /** Counts the rounds of the main loop. */
  static final int ROUND = 24;

  /** One for each depth of loop. Functions preserve them. */
  static final List<Integer> COUNTERS = List.of(25, 26, 27);

  static final List<Integer> FREE =
      List.of(5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 28, 29, 30, 31);

  private Roles() {}
}
