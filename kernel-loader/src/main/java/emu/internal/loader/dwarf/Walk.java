package emu.internal.loader.dwarf;

import org.jspecify.annotations.Nullable;

/** Goes through the children of an entry, and through theirs on request, without recursion. */
final class Walk {
  private final Unit unit;
  private final Cursor in;

  /** How many lists of children are open, and how many of those were asked for. */
  private int depth;

  private int entered = 1;

  Walk(Entry parent) {
    unit = parent.unit;
    in = unit.bytes.at(parent.end);
    depth = parent.hasChildren() ? 1 : 0;
  }

  /** The next entry, or null after the last. */
  @Nullable Entry next() {
    while (depth > 0 && in.hasMore()) {
      Entry entry = unit.read(in);
      if (entry == null) {
        depth--;
        entered = Math.min(entered, depth);
        continue;
      }
      boolean wanted = depth == entered;
      depth += entry.hasChildren() ? 1 : 0;
      if (wanted) {
        return entry;
      }
    }
    return null;
  }

  /** Makes the children of the latest entry come next. */
  void enter() {
    entered = depth;
  }
}
