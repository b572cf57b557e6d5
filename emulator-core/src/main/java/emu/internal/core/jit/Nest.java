package emu.internal.core.jit;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Loops, with those inside them, in which no other code runs. So the TLB cannot change there, and
 * each group of accesses can keep a memo of the page that it used last.
 */
final class Nest {
  /** Each must be cleared on the way in. */
  static final int MOST_MEMOS = 24;

  /** How many groups have a memo. */
  int memos;

  private Nest() {}

  /** Gives each block that lies on such a loop its nest. */
  static void find(List<Block> blocks) {
    for (Block head : blocks) {
      if (head.headsLoop && head.nest == null) {
        Set<Block> members = reach(head, true);
        members.retainAll(reach(head, false));
        Nest nest = new Nest();
        for (Block member : members) {
          member.nest = nest;
        }
      }
    }
  }

  /** The blocks one or more edges away, forwards or backwards, with no call out on the way. */
  private static Set<Block> reach(Block start, boolean forwards) {
    Set<Block> reached = new HashSet<>();
    ArrayDeque<Block> work = new ArrayDeque<>();
    work.add(start);
    while (!work.isEmpty()) {
      Block block = work.remove();
      for (Block other : forwards ? block.successors : block.predecessors) {
        if (!other.last().callsOut() && reached.add(other)) {
          work.add(other);
        }
      }
    }
    return reached;
  }
}
