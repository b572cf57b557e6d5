package emu.internal.loader.dwarf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** All of {@code .debug_info}. Only the headers are kept; entries are read when they are needed. */
final class Units {
  /** Roughly the bytes of heap that a unit takes. */
  private static final int COST = 256;

  private final TreeMap<Long, Unit> byStart = new TreeMap<>();

  Units(Sections sections) {
    Cursor in = sections.open(".debug_info", 0);
    // A bad unit is passed over, so long as its length leads to the next.
    while (in.hasMore() && !sections.isExhausted()) {
      int start = in.position();
      Cursor unit = null;
      try {
        sections.spend(COST);
        unit = in.takeRecord();
        byStart.put((long) start, new Unit(this, sections, start, unit));
      } catch (MalformedException e) {
        if (unit == null) {
          break;
        }
      }
    }
  }

  Entry entryAt(long position) {
    Map.Entry<Long, Unit> unit = byStart.floorEntry(position);
    if (unit == null) {
      throw new MalformedException("reference to no unit");
    }
    return unit.getValue().entryAt(position);
  }

  /**
   * The entry at file or namespace scope with this name and the highest score. A score below zero
   * rules an entry out.
   */
  @Nullable Entry best(String name, ToIntFunction<Entry> score) {
    Entry best = null;
    int bestScore = -1;
    for (Unit unit : byStart.values()) {
      try {
        Walk walk = new Walk(unit.root);
        for (Entry entry = walk.next(); entry != null; entry = walk.next()) {
          if (entry.tag() == Tag.NAMESPACE) {
            walk.enter();
            continue;
          }
          int points = score.applyAsInt(entry);
          if (points > bestScore && entry.name().equals(name)) {
            best = entry;
            bestScore = points;
          }
        }
      } catch (MalformedException e) {
        // Another unit may have it.
      }
    }
    return best;
  }

  /** The function at an address, then each call that is inlined there, outermost first. */
  List<Entry> scopesAt(long address) {
    for (Unit unit : byStart.values()) {
      try {
        List<Entry> scopes = Ranges.cover(unit.root, address) ? scopesIn(unit, address) : List.of();
        if (!scopes.isEmpty()) {
          return scopes;
        }
      } catch (MalformedException e) {
        // Another unit may have it.
      }
    }
    return List.of();
  }

  private static List<Entry> scopesIn(Unit unit, long address) {
    List<Entry> scopes = new ArrayList<>();
    Walk walk = new Walk(unit.root);
    for (Entry entry = walk.next(); entry != null; entry = walk.next()) {
      if (entry.tag() != Tag.SUBPROGRAM && entry.tag() != Tag.INLINED_SUBROUTINE) {
        walk.enter();
      } else if (Ranges.cover(entry, address)) {
        entry.payToKeep();
        scopes.add(entry);
        walk = new Walk(entry);
      }
    }
    return scopes;
  }
}
