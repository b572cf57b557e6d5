package emu.internal.debugger.gdb;

import emu.internal.core.Hart;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How GDB asked the guest to move.
 *
 * @param hart the hart to step; or to continue, if it is alone
 * @param alone whether GDB takes the other harts to be standing still, and so must hear nothing of
 *     them. They run all the same: holding them back would change the run.
 * @param rangeStart with rangeEnd, the addresses within which a step is followed by another
 */
record Motion(Kind kind, Hart hart, boolean alone, long rangeStart, long rangeEnd) {
  enum Kind {
    CONTINUE,
    STEP,
    CONTINUE_BACK,
    STEP_BACK
  }

  Motion(Kind kind, Hart hart) {
    this(kind, hart, false, 0, 0);
  }

  /** Reads the actions of a {@code vCont} packet. Signals mean nothing to a bare machine. */
  static Motion parse(Fields actions, List<Hart> harts, Hart selected)
      throws Fields.BadPacketException {
    Motion chosen = null;
    int count = 0;
    boolean forAll = false;
    while (actions.skip(";")) {
      char action = actions.letter();
      Fields.require("cCsSr".indexOf(action) >= 0);
      if (action == 'C' || action == 'S') {
        actions.number();
      }
      long start = action == 'r' ? actions.numberBefore(",") : 0;
      long end = action == 'r' ? actions.number() : 0;
      Hart hart = actions.skip(":") ? thread(actions, harts) : null;
      Kind kind = action == 'c' || action == 'C' ? Kind.CONTINUE : Kind.STEP;
      forAll |= hart == null;
      count++;
      if (chosen == null || (chosen.kind == Kind.CONTINUE && kind == Kind.STEP)) {
        chosen = new Motion(kind, hart == null ? selected : hart, false, start, end);
      }
    }
    if (chosen == null || !actions.isAtEnd()) {
      throw new Fields.BadPacketException();
    }
    boolean alone = count == 1 && !forAll;
    return new Motion(chosen.kind, chosen.hart, alone, chosen.rangeStart, chosen.rangeEnd);
  }

  /** Reads a thread id: hart N is thread N + 1. Null stands for "any" (0) and "all" (-1). */
  static @Nullable Hart thread(Fields fields, List<Hart> harts) throws Fields.BadPacketException {
    long id = fields.skip("-1") ? 0 : fields.number();
    Fields.require(id >= 0 && id <= harts.size());
    return id == 0 ? null : harts.get((int) id - 1);
  }

  boolean rangeHolds(long pc) {
    return Long.compareUnsigned(pc, rangeStart) >= 0 && Long.compareUnsigned(pc, rangeEnd) < 0;
  }
}
