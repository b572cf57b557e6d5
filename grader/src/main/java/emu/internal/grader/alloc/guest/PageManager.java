package emu.internal.grader.alloc.guest;

import emu.internal.core.isa.Registers;
import emu.internal.grader.alloc.model.Span;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.Member;
import emu.internal.loader.dwarf.Type;
import emu.internal.machine.SetupException;
import emu.internal.machine.Snapshot;
import emu.internal.machine.Stop;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Watchpoint;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel's {@code pmm_manager} and its array of {@code struct Page}. */
public final class PageManager {
  public static final String SYMBOL = "pmm_manager";

  /** ucore's layouts, for a kernel without DWARF. */
  private static final List<String> FIELDS =
      List.of("name", "init", "init_memmap", "alloc_pages", "free_pages", "nr_free_pages", "check");

  private static final long DESCRIPTOR_SIZE = 40;

  public final String name;
  public final long allocPages;
  public final long freePages;

  /** 0 if the manager has none. */
  public final long nrFreePages;

  /** The physical page numbers that the kernel gave to {@code init_memmap}. */
  public final List<Span> given = new ArrayList<>();

  private final Guest guest;
  private final long address;
  private long descriptorSize;
  private long descriptors;
  private long firstPage;

  private PageManager(Guest guest, long address) {
    this.guest = guest;
    this.address = address;
    name = string(field("name"));
    allocPages = field("alloc_pages");
    freePages = field("free_pages");
    nrFreePages = field("nr_free_pages");
  }

  /** Boots to where the manager's check is about to run. Null if the kernel has no manager. */
  public static @Nullable PageManager bootToCheck(Guest guest) throws SetupException {
    Symbol pointer = guest.kernel.symbols().find(SYMBOL);
    if (pointer == null) {
      return null;
    }
    guest.machine.setWatchpoints(List.of(new Watchpoint(pointer.address(), 8, false, true)));
    try {
      return follow(guest, pointer.address());
    } finally {
      guest.machine.setWatchpoints(List.of());
    }
  }

  /** A kernel may choose its manager more than once, and may never call the check. */
  private static PageManager follow(Guest guest, long pointer) throws SetupException {
    PageManager manager = null;
    Snapshot initialised = null;
    long initReturn = 0;
    while (true) {
      long chosen = guest.word(pointer);
      if (chosen != 0 && (manager == null || manager.address != chosen)) {
        manager = new PageManager(guest, chosen);
        initialised = null;
      }
      long initMemmap = manager == null ? 0 : manager.field("init_memmap");
      long check = manager == null ? 0 : manager.field("check");
      Stop stop = guest.runTo(List.of(initMemmap, check, initReturn));
      if (stop.reason() == Stop.Reason.WATCHPOINT) {
        guest.step();
      } else if (manager == null
          || stop.reason() != Stop.Reason.BREAKPOINT
          || guest.isPanicking()) {
        if (manager == null || initialised == null) {
          throw new SetupException(
              "before its page allocator was ready, the kernel " + guest.explain(stop));
        }
        initialised.restore();
        return manager;
      } else if (guest.pc() == initMemmap) {
        manager.noteGiven(guest.register(Registers.A0), guest.register(Registers.A1));
        initReturn = guest.register(Registers.RA);
      } else if (guest.pc() == initReturn) {
        initialised = guest.machine.snapshot();
        initReturn = 0;
      } else if (manager.given.isEmpty()) {
        throw new SetupException(
            "the kernel gives its allocator no memory; call pmm_manager->init_memmap before check");
      } else {
        return manager;
      }
    }
  }

  private void noteGiven(long base, long count) throws SetupException {
    Symbol pages = guest.kernel.symbols().find("pages");
    if (pages == null) {
      throw new SetupException(
          "the kernel has no symbol 'pages' for its array of struct Page;"
              + " name its functions with --alloc and --free instead");
    }
    boolean isArray = pages.size() > Long.BYTES;
    descriptors = isArray ? pages.address() : guest.word(pages.address());
    long ramStart = guest.machine.ram.base >> Frame.SHIFT;
    Symbol nbase = guest.kernel.symbols().find("nbase");
    firstPage = nbase == null ? ramStart : guest.word(nbase.address());
    if (given.isEmpty()) {
      descriptorSize = descriptorSize(base, count);
    }
    long first = pageOf(base);
    if (first < 0) {
      throw new SetupException(
          "init_memmap is not given an element of pages[], as far as can be told; build with -g,"
              + " so that the size of struct Page is known");
    }
    if (count <= 0
        || count > Integer.MAX_VALUE
        || !guest.machine.ram.contains(first << Frame.SHIFT, count << Frame.SHIFT)) {
      throw new SetupException(
          "the kernel gives its allocator pages that are not in RAM; set the size that it expects"
              + " with --memory");
    }
    given.add(new Span(first, count));
  }

  /** Later labs enlarge struct Page. Without DWARF, use that free memory ends at page npage. */
  private long descriptorSize(long base, long count) {
    Type page = guest.kernel.debugInfo().struct("Page");
    if (page != null && page.size() > 0) {
      return page.size();
    }
    Symbol npage = guest.kernel.symbols().find("npage");
    long index = npage == null ? 0 : guest.word(npage.address()) - firstPage - count;
    long offset = base - descriptors;
    return index > 0 && offset > 0 && offset % (4 * index) == 0 ? offset / index : DESCRIPTOR_SIZE;
  }

  private long field(String field) {
    Type type = guest.kernel.debugInfo().struct(SYMBOL);
    Member member = type == null ? null : type.member(field);
    long offset = member == null ? (long) FIELDS.indexOf(field) * Long.BYTES : member.offset();
    return guest.word(address + offset);
  }

  private String string(long at) {
    byte[] bytes = new byte[80];
    int readable = guest.memory().read(at, bytes);
    int length = 0;
    while (length < readable && bytes[length] != 0) {
      length++;
    }
    String text = new String(bytes, 0, length, StandardCharsets.UTF_8);
    return text.isBlank() ? SYMBOL : ConsoleTail.printable(text);
  }

  /** The physical page number that a descriptor stands for, or -1 if it is none of the array's. */
  public long pageOf(long descriptor) {
    long offset = descriptor - descriptors;
    boolean plausible = offset % descriptorSize == 0 && Math.abs(offset >> 40) <= 1;
    return plausible ? firstPage + offset / descriptorSize : -1;
  }

  /** A page's index in the array. */
  public long indexOf(long page) {
    return page - firstPage;
  }

  public long pagesGiven() {
    return given.stream().mapToLong(Span::length).sum();
  }

  /** Whether the kernel gave all of these pages to the allocator. */
  public boolean wasGiven(long first, long count) {
    long covered = 0;
    for (Span span : given) {
      covered += Math.max(0, Math.min(span.end(), first + count) - Math.max(span.start(), first));
    }
    return covered >= count;
  }
}
