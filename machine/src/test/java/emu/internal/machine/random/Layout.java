package emu.internal.machine.random;

import emu.internal.machine.board.MemoryMap;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Walk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The memory of a random program. Its code, stacks and data lie together in one virtual window,
 * whose pages are scattered over RAM. Two address spaces share the code and stacks, and disagree
 * about the data. A program in M-mode sees the window unscattered, at its physical address.
 */
final class Layout {
  static final int PAGE = 4096;
  static final int MAX_HARTS = 4;
  static final int CODE_PAGES = 8;
  static final int STACK_PAGES = 4;

  /** The first data pages always allow loads and stores. */
  static final int SAFE_PAGES = 6;

  /** The rest have random entries, which the program may change. */
  static final int DATA_PAGES = 12;

  /** After the page of handlers, each hart has a page of records for M-mode and one for S-mode. */
  static final long RECORDS = MemoryMap.RAM_BASE + PAGE;

  /** For each address space, three levels of table. */
  static final long TABLES = RECORDS + 2 * MAX_HARTS * PAGE;

  private static final long FRAMES = TABLES + 6 * PAGE;
  private static final int FIRST_DATA = CODE_PAGES + MAX_HARTS * STACK_PAGES;
  private static final int WINDOW_PAGES = FIRST_DATA + DATA_PAGES;
  static final int SIZE = (int) (FRAMES - MemoryMap.RAM_BASE) + WINDOW_PAGES * PAGE;

  private static final int READ_WRITE = Pte.VALID | Pte.READ | Pte.WRITE;
  private static final int USED = Pte.ACCESSED | Pte.DIRTY;

  final int privilege;
  final long code;
  final long stacks;
  final long data;

  /** Where the current last-level table can be written. */
  private final long leafTable;

  private final Dice dice;
  private final boolean portable;
  private final List<Long> frames = new ArrayList<>();
  private final ByteBuffer image = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);

  Layout(Dice dice, boolean portable) {
    this.dice = dice;
    this.portable = portable;
    privilege = dice.pick(List.of(0, 0, 1, 1, 1, 3));
    code = isPaged() ? dice.pick(List.of(0L, 0x3f_c000_0000L, 0xffffffffc0200000L)) : FRAMES;
    stacks = code + CODE_PAGES * PAGE;
    data = code + FIRST_DATA * PAGE;
    leafTable = code + (WINDOW_PAGES + 1) * PAGE;
    for (int page = 0; page < WINDOW_PAGES; page++) {
      frames.add(isPaged() ? dice.below(page + 1) : page, FRAMES + (long) page * PAGE);
    }
    for (int at = FIRST_DATA * PAGE; at < WINDOW_PAGES * PAGE; at += Long.BYTES) {
      put(frames.get(at / PAGE) + at % PAGE, dice.value());
    }
    buildTables(0);
    buildTables(1);
  }

  boolean isPaged() {
    return privilege != Privilege.MACHINE;
  }

  static long satp(int space) {
    return (long) Satp.SV39 << 60 | root(space) / PAGE;
  }

  private static long root(int space) {
    return TABLES + 3L * space * PAGE;
  }

  private void buildTables(int space) {
    long root = root(space);
    long middle = root + PAGE;
    long leaves = middle + PAGE;
    int own = privilege == Privilege.USER ? READ_WRITE | Pte.USER : READ_WRITE;
    map(root, 2, MemoryMap.RAM_BASE, entry(MemoryMap.RAM_BASE, READ_WRITE | Pte.EXECUTE | USED));
    map(root, 2, code, entry(middle, Pte.VALID));
    map(middle, 1, code, entry(leaves, Pte.VALID));
    map(leaves, 0, leafTable, entry(leaves, own | USED));
    for (int level = 1; level <= 2; level++) {
      long start = MemoryMap.RAM_BASE + (dice.oneIn(5) ? Walk.span(level - 1) : 0);
      map(leaves - level * PAGE, level, superpage(level), entry(start, randomFlags()));
    }
    for (int page = 0; page < WINDOW_PAGES; page++) {
      int used = dice.pick(List.of(0, Pte.ACCESSED, USED));
      long pte;
      if (page < CODE_PAGES) {
        pte = entry(frames.get(page), own | Pte.EXECUTE | used);
      } else if (page < FIRST_DATA + SAFE_PAGES) {
        boolean moved = space == 1 && page >= FIRST_DATA && dice.oneIn(2);
        pte = entry(moved ? dataFrame() : frames.get(page), own | used);
      } else {
        pte = randomEntry();
      }
      map(leaves, 0, code + (long) page * PAGE, pte);
    }
  }

  private long superpage(int level) {
    return level == 1 ? code + Walk.span(1) : 3 * Walk.span(2);
  }

  /** A page of data, as a megapage or gigapage with random permissions shows it. */
  long superpageAlias() {
    return superpage(dice.between(1, 2)) + dataFrame() - MemoryMap.RAM_BASE;
  }

  /** The virtual address of the entry that maps a data page. */
  long entryAddress(int dataPage) {
    return leafTable + (long) (FIRST_DATA + dataPage) * Pte.SIZE;
  }

  long randomEntry() {
    // QEMU 7.2 ignores bits 54 to 60, and may half do a store that runs off the end of RAM.
    if (!portable && dice.oneIn(8)) {
      return dice.oneIn(2) ? entry(0x7000_0000L, randomFlags()) : dice.value() | 1L << 54;
    }
    return entry(dataFrame(), randomFlags());
  }

  private int randomFlags() {
    int own = privilege == Privilege.USER ? READ_WRITE | Pte.USER : READ_WRITE;
    return dice.oneIn(3) ? dice.below(1024) : (own | (dice.bits() & USED)) ^ 1 << dice.below(10);
  }

  private long dataFrame() {
    return frames.get(FIRST_DATA + dice.below(DATA_PAGES));
  }

  private static long entry(long physical, int flags) {
    return physical >> 2 | flags;
  }

  private void map(long table, int level, long address, long pte) {
    put(table + (long) Walk.index(address, level) * Pte.SIZE, pte);
  }

  private void put(long physical, long value) {
    image.putLong((int) (physical - MemoryMap.RAM_BASE), value);
  }

  byte[] image(byte[] handlers, byte[] body) {
    image.put(0, handlers);
    for (int at = 0; at < body.length; at += PAGE) {
      int frame = (int) (frames.get(at / PAGE) - MemoryMap.RAM_BASE);
      image.put(frame, body, at, Math.min(PAGE, body.length - at));
    }
    return image.array();
  }
}
