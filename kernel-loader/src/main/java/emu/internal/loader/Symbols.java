package emu.internal.loader;

import emu.internal.loader.ElfFile.Section;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ELF's symbol table. Addresses are link addresses.
 *
 * <p>A boot looks up a symbol or two, so look-ups scan the table in place. An index is built only
 * once they prove frequent, as in a trace.
 */
public final class Symbols {
  /** The symbols of an image that has none. */
  public static final Symbols EMPTY = new Symbols(null);

  private static final int ENTRY_BYTES = 24;
  private static final int SCANS_BEFORE_INDEX = 64;
  private static final int STT_NOTYPE = 0;
  private static final int STT_FUNC = 2;
  private static final int STB_LOCAL = 0;

  private final @Nullable Table table;
  private int scans;

  /** Where symbols and sections start and end, sorted. Between two, {@link #at} is constant. */
  private long[] boundaries = new long[0];

  private @Nullable Symbol[] answers = new Symbol[0];
  private boolean[] answered = new boolean[0];

  private Symbols(@Nullable Table table) {
    this.table = table;
  }

  static Symbols of(ElfFile elf) {
    for (Section section : elf.sections) {
      if (section.type() == Section.SYMTAB && elf.isStored(section)) {
        Section names = elf.stored(section.link());
        return names == null ? EMPTY : new Symbols(new Table(elf, section, names));
      }
    }
    return EMPTY;
  }

  /** The symbol with this name; a global one rather than a {@code static} one. */
  public @Nullable Symbol find(String name) {
    return table == null ? null : table.find(name.getBytes(StandardCharsets.UTF_8));
  }

  /** The function or object that encloses an address, or else the assembly label before it. */
  public synchronized @Nullable Symbol at(long address) {
    if (table == null) {
      return null;
    } else if (scans < SCANS_BEFORE_INDEX) {
      scans++;
      return table.at(address);
    } else if (answered.length == 0) {
      boundaries = table.boundaries();
      answers = new Symbol[boundaries.length + 1];
      answered = new boolean[boundaries.length + 1];
    }
    int found = Arrays.binarySearch(boundaries, address);
    int interval = found >= 0 ? found + 1 : -found - 1;
    if (!answered[interval]) {
      answers[interval] = table.at(address);
      answered[interval] = true;
    }
    return answers[interval];
  }

  /** Every function, object and label, by address. */
  public List<Symbol> all() {
    return table == null ? List.of() : table.all();
  }

  /** Whether there is no symbol at all. */
  public boolean isEmpty() {
    return table == null || table.next(table.start) == table.end;
  }

  /** An address as {@code kern_init+0x1c}, {@code kern_init}, or {@code 0x80200000}. */
  public String describe(long address) {
    Symbol symbol = at(address);
    if (symbol == null) {
      return "0x" + Long.toHexString(address);
    }
    long offset = address - symbol.address();
    return offset == 0 ? symbol.name() : symbol.name() + "+0x" + Long.toHexString(offset);
  }

  /** The table's bytes. An entry is known by its position in the file. */
  private static final class Table {
    private final ElfFile elf;
    private final byte[] bytes;
    private final Section names;
    private final int start;
    private final int end;

    Table(ElfFile elf, Section symbols, Section names) {
      this.elf = elf;
      this.bytes = elf.bytes;
      this.names = names;
      this.start = (int) symbols.offset();
      this.end = start + (int) (symbols.size() - symbols.size() % ENTRY_BYTES);
    }

    @Nullable Symbol find(byte[] name) {
      int best = -1;
      for (int entry = start; entry < end; entry += ENTRY_BYTES) {
        if (elf.stringIs(names, ElfFile.u32(bytes, entry), name) && isWanted(entry)) {
          if (isGlobal(entry)) {
            return symbol(entry);
          }
          best = best < 0 ? entry : best;
        }
      }
      return best < 0 ? null : symbol(best);
    }

    @Nullable Symbol at(long address) {
      int enclosing = -1;
      int nearest = -1;
      for (int entry = next(start); entry < end; entry = next(entry + ENTRY_BYTES)) {
        long offset = address - value(entry);
        Section section = offset < 0 ? null : section(entry);
        if (section == null || !section.isAllocated() || !section.contains(value(entry))) {
          continue;
        }
        if (offset < size(entry) && isBetter(entry, enclosing)) {
          enclosing = entry;
        }
        if (section.contains(address) && isBetter(entry, nearest)) {
          nearest = entry;
        }
      }
      if (enclosing >= 0) {
        return symbol(enclosing);
      }
      // A label reaches only as far as the next symbol.
      return nearest >= 0 && size(nearest) == 0 ? symbol(nearest) : null;
    }

    private boolean isBetter(int entry, int best) {
      if (best < 0) {
        return true;
      }
      long closer = value(entry) - value(best);
      return closer != 0 ? closer > 0 : rank(entry) > rank(best);
    }

    private int rank(int entry) {
      return (type(entry) != STT_NOTYPE ? 2 : 0) + (isGlobal(entry) ? 1 : 0);
    }

    List<Symbol> all() {
      List<Symbol> all = new ArrayList<>();
      // Names may overlap, so a small file could otherwise fill the heap with them.
      long room = Limits.IMAGE_BYTES;
      for (int entry = next(start); entry < end && room > 0; entry = next(entry + ENTRY_BYTES)) {
        Symbol symbol = symbol(entry);
        all.add(symbol);
        room -= 100 + 2L * symbol.name().length();
      }
      all.sort(Comparator.comparing(Symbol::address, Long::compareUnsigned));
      return all;
    }

    long[] boundaries() {
      long[] all = new long[2 * ((end - start) / ENTRY_BYTES + elf.sections.size())];
      int count = 0;
      for (int entry = next(start); entry < end; entry = next(entry + ENTRY_BYTES)) {
        all[count++] = value(entry);
        all[count++] = value(entry) + size(entry);
      }
      for (Section section : elf.sections) {
        all[count++] = section.address();
        all[count++] = section.address() + section.size();
      }
      Arrays.sort(all, 0, count);
      int distinct = 0;
      for (int i = 0; i < count; i++) {
        if (distinct == 0 || all[i] != all[distinct - 1]) {
          all[distinct++] = all[i];
        }
      }
      return Arrays.copyOf(all, distinct);
    }

    /** The first wanted entry from {@code from} on, or {@link #end}. */
    int next(int from) {
      int entry = from;
      while (entry < end && !isWanted(entry)) {
        entry += ENTRY_BYTES;
      }
      return entry;
    }

    /** Leaves out files, sections, undefined names, and the assembler's $x, $d and .L marks. */
    private boolean isWanted(int entry) {
      int name = ElfFile.u32(bytes, entry);
      if (type(entry) > STT_FUNC
          || ElfFile.u16(bytes, entry + 6) == 0
          || name < 0
          || name >= names.size() - 1) {
        return false;
      }
      int text = (int) names.offset() + name;
      return bytes[text] != 0
          && bytes[text] != '$'
          && (bytes[text] != '.' || bytes[text + 1] != 'L');
    }

    private Symbol symbol(int entry) {
      Section section = section(entry);
      boolean codeLabel = type(entry) == STT_NOTYPE && section != null && section.isExecutable();
      return new Symbol(
          elf.string(names, ElfFile.u32(bytes, entry)),
          value(entry),
          size(entry),
          type(entry) == STT_FUNC || codeLabel);
    }

    private @Nullable Section section(int entry) {
      int index = ElfFile.u16(bytes, entry + 6);
      return index < elf.sections.size() ? elf.sections.get(index) : null;
    }

    private int type(int entry) {
      return bytes[entry + 4] & 0xf;
    }

    private boolean isGlobal(int entry) {
      return (bytes[entry + 4] >> 4 & 0xf) != STB_LOCAL;
    }

    private long value(int entry) {
      return ElfFile.u64(bytes, entry + 8);
    }

    private long size(int entry) {
      return ElfFile.u64(bytes, entry + 16);
    }
  }
}
