package emu.internal.loader.dwarf;

import java.util.HashMap;
import java.util.Map;

/**
 * The debug sections, and the work that one question may do in them.
 *
 * <p>DWARF is full of references, so a small file can describe endless work. Every byte read and
 * every object kept is paid for from one allowance, which bounds both time and memory.
 */
final class Sections {
  private static final long BASE_ALLOWANCE = 1 << 20;
  private static final long ALLOWANCE_PER_BYTE = 16;
  private static final long MAX_ALLOWANCE = 32 << 20;

  private final DebugSection.Source source;
  private final Map<String, DebugSection> opened = new HashMap<>();
  private long allowance = BASE_ALLOWANCE;
  private long spent;

  Sections(DebugSection.Source source) {
    this.source = source;
  }

  DebugSection get(String name) {
    DebugSection section = opened.get(name);
    if (section == null) {
      section = source.find(name);
      opened.put(name, section);
      allowance = Math.min(allowance + ALLOWANCE_PER_BYTE * section.size(), MAX_ALLOWANCE);
    }
    return section;
  }

  Cursor open(String name, long position) {
    DebugSection section = get(name);
    return new Cursor(this, section, section.size()).seek(position);
  }

  void beginQuestion() {
    spent = 0;
  }

  void spend(long work) {
    spent += work;
    if (isExhausted()) {
      throw new MalformedException("too much work");
    }
  }

  boolean isExhausted() {
    return spent > allowance;
  }
}
