package emu.internal.loader.dwarf;

import java.util.HashMap;
import java.util.Map;

/** The shape that many entries share: a tag, and the name and form of each attribute (7.5.3). */
final class Abbreviation {
  /** Roughly the bytes of heap that one takes, and that each of its attributes adds. */
  private static final int COST = 160;

  private static final int ATTRIBUTE_COST = 16;

  final int tag;
  final boolean hasChildren;
  final int[] names;
  final int[] forms;

  /** The values of the attributes whose form is {@link Form#IMPLICIT_CONST}. */
  final long[] constants;

  private Abbreviation(Sections sections, Cursor in) {
    tag = (int) in.uleb();
    hasChildren = in.u8() != 0;
    int count = countAttributes(in.at(in.position()));
    sections.spend(COST + (long) ATTRIBUTE_COST * count);
    names = new int[count];
    forms = new int[count];
    constants = new long[count];
    for (int i = 0; i < count; i++) {
      names[i] = (int) in.uleb();
      forms[i] = (int) in.uleb();
      constants[i] = forms[i] == Form.IMPLICIT_CONST ? in.sleb() : 0;
    }
    in.uleb();
    in.uleb();
  }

  /** Reads one table, by code. */
  static Map<Long, Abbreviation> readTable(Sections sections, long offset) {
    Cursor in = sections.open(".debug_abbrev", offset);
    Map<Long, Abbreviation> table = new HashMap<>();
    for (long code = in.uleb(); code != 0; code = in.uleb()) {
      table.put(code, new Abbreviation(sections, in));
    }
    return table;
  }

  private static int countAttributes(Cursor in) {
    int count = 0;
    while (in.uleb() != 0) {
      if (in.uleb() == Form.IMPLICIT_CONST) {
        in.sleb();
      }
      count++;
    }
    return count;
  }
}
