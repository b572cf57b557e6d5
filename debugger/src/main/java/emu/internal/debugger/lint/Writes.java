package emu.internal.debugger.lint;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Frame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which instruction last stored to each word of physical memory, and since which fence.i. */
final class Writes {
  /** A store, made when the harts together had run {@code fence.i} so many times. */
  record Writer(Site site, long fences) {}

  private static final class Page {
    /** By halfword, since code and data may share a word. */
    final BitSet written = new BitSet(Frame.SIZE / 2);

    /** Most pages are only ever filled by one loop, and need no more than this. */
    final Writer first;

    Writer @Nullable [] byWord;

    Page(Writer first) {
      this.first = first;
    }
  }

  private final Map<Long, Page> pages = new HashMap<>();

  /** Lets all the words that one instruction writes share a record. */
  private final Map<Writer, Writer> writers = new HashMap<>();

  private @Nullable Writer latest;
  private long fences;

  /** Counts a {@code fence.i}, and returns the number that later stores will carry. */
  long fence() {
    writers.clear();
    latest = null;
    return ++fences;
  }

  void add(Hart hart, long physical, int size) {
    Writer writer = writerFor(hart);
    Page page = pages.computeIfAbsent(physical >>> Frame.SHIFT, number -> new Page(writer));
    int first = (int) physical & Frame.OFFSET_MASK;
    int last = first + size - 1;
    Writer[] byWord = page.byWord;
    if (byWord == null && !writer.equals(page.first)) {
      byWord = new Writer[Frame.WORDS];
      Arrays.fill(byWord, page.first);
      page.byWord = byWord;
    }
    for (int word = first >> 3; byWord != null && word <= last >> 3; word++) {
      if (byWord[word].fences != fences) {
        // The word's other halfwords must not seem as new as this store.
        page.written.clear(4 * word, 4 * word + 4);
      }
      byWord[word] = writer;
    }
    page.written.set(first >> 1, (last >> 1) + 1);
  }

  private Writer writerFor(Hart hart) {
    if (latest == null
        || latest.site.pc() != hart.pc
        || latest.site.returnAddress() != hart.registers[Registers.RA]) {
      latest = writers.computeIfAbsent(new Writer(Site.of(hart), fences), writer -> writer);
    }
    return latest;
  }

  /** The last store to a halfword, if there was one. */
  @Nullable Writer at(long physical) {
    Page page = pages.get(physical >>> Frame.SHIFT);
    int offset = (int) physical & Frame.OFFSET_MASK;
    if (page == null || !page.written.get(offset >> 1)) {
      return null;
    }
    return page.byWord == null ? page.first : page.byWord[offset >> 3];
  }

  @Nullable Site siteAt(long physical) {
    Writer writer = at(physical);
    return writer == null ? null : writer.site;
  }
}
