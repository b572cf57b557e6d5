package emu.internal.mmu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cache of translations that the guest cannot detect.
 *
 * <p>Teaching kernels edit page tables and switch {@code satp} without {@code sfence.vma}, so this
 * TLB keeps itself coherent: it watches every table that an entry came through. Being always right,
 * it needs no flush, keeps its entries across {@code satp} writes, and serves all harts at once.
 *
 * <p>A tag is the virtual page XORed with the address space's salt. A lookup leaves the address's
 * alignment bits in, so that one comparison checks page, address space and alignment.
 */
public final class Tlb {
  public static final int INDEX_BITS = 15;
  public static final int SLOTS = 1 << INDEX_BITS;

  /** One cached translation, for the monitor. */
  public record Entry(long virtualPage, boolean load, boolean store) {}

  /** A slot is an entry for loads and one for stores, which start at these indexes past it. */
  public static final int LOAD = 128;

  public static final int STORE = LOAD + 2;

  /** An entry is a tag, and then what to add to an address's word number to index the store. */
  public static final int OFFSET = 1;

  public static final int SLOT_SHIFT = Frame.SHIFT - 2;
  public static final int SLOT_MASK = (SLOTS - 1) << 2;

  /**
   * The slots. What comes before {@link #LOAD} is left to the engine: with the guest's registers
   * there, compiled code reaches both through one host register.
   */
  public final long[] table = new long[LOAD + (SLOTS << 2)];

  public final FrameStore store;

  /** Stores to watched frames take the slow path; these few entries at least spare them a walk. */
  private final long[] watchedTags = new long[64];

  private final @Nullable Frame[] watchedFrames = new Frame[watchedTags.length];

  private final Ram ram;
  private final AddressSpaces spaces = new AddressSpaces();
  private final List<Mmu> users = new ArrayList<>();

  public Tlb(Ram ram) {
    this.ram = ram;
    this.store = ram.store;
  }

  /** The tag that an access must find. No slot holds the tag of a misaligned access. */
  public static long tag(long address, int size, long salt) {
    return (address & tagMask(size)) ^ salt;
  }

  public static long tagMask(int size) {
    return ~Frame.OFFSET_MASK | (size - 1);
  }

  public static int slot(long tag) {
    return (int) tag >>> SLOT_SHIFT & SLOT_MASK;
  }

  /** Where the word at an address is in the store, by the LOAD or STORE entry; -1 for a miss. */
  public int find(int kind, long address, int size, long salt) {
    long tag = tag(address, size, salt);
    int entry = slot(tag) + kind;
    return table[entry] == tag ? ((int) address >>> 3) + (int) table[entry + OFFSET] : -1;
  }

  private void set(int entry, long tag, long address, Frame frame) {
    table[entry] = tag;
    int offset = frame.first - (((int) address & ~Frame.OFFSET_MASK) >>> 3);
    // Lookups ignore the high half, which says what frame the entry leads to.
    table[entry + OFFSET] = (long) frame.first << Integer.SIZE | Integer.toUnsignedLong(offset);
  }

  private int watchedSlot(long tag) {
    return (int) tag >>> Frame.SHIFT & (watchedTags.length - 1);
  }

  void addUser(Mmu mmu) {
    users.add(mmu);
  }

  /** Makes sure that the next two calls of {@link #space} have ids to give. */
  void reserveIds() {
    if (spaces.isShortOfIds()) {
      flush();
    }
  }

  AddressSpace space(long satp, int flags, Pmp pmp) {
    return spaces.get(satp, flags, pmp);
  }

  /** Caches a load or store translation to a frame. */
  void fill(AddressSpace space, long address, Access access, Walk walk) {
    // First, since the frame may be one of these tables, and so become watched.
    dependOn(space, address, walk, false);
    Frame frame = ram.frame(walk.physical);
    long tag = tag(address, 1, space.salt);
    int slot = slot(tag);
    if (access == Access.LOAD) {
      set(slot + LOAD, tag, address, frame);
    } else if (frame.isWatched()) {
      watchedTags[watchedSlot(tag)] = tag;
      watchedFrames[watchedSlot(tag)] = frame;
    } else {
      set(slot + STORE, tag, address, frame);
      if (frame.storeSlots == null) {
        frame.storeSlots = new StoreSlots(this, frame);
      }
      frame.storeSlots.add(slot);
    }
  }

  /** The frame of a cached store translation that is off the fast path, while it is watched. */
  @Nullable Frame watchedFrame(long tag) {
    int slot = watchedSlot(tag);
    Frame frame = watchedFrames[slot];
    return watchedTags[slot] == tag && frame != null && frame.isWatched() ? frame : null;
  }

  /** Watches the entries that a walk read, on behalf of whatever caches its result. */
  void dependOn(AddressSpace space, long address, Walk walk, boolean fetch) {
    for (int level = walk.lastLevel; level < Walk.LEVELS; level++) {
      Frame table = ram.frame(walk.entryAddresses[level]);
      PageTableWatch watch = table.watcher(PageTableWatch.class);
      if (watch == null) {
        watch = new PageTableWatch(this);
        table.watch(watch);
      }
      watch.add(space, address, level, fetch);
    }
  }

  boolean storesTo(int slot, Frame frame) {
    return table[slot + STORE] != 0 && table[slot + STORE + OFFSET] >> Integer.SIZE == frame.first;
  }

  void drop(AddressSpace space, long address) {
    long tag = tag(address, 1, space.salt);
    int slot = slot(tag);
    if (table[slot + LOAD] == tag) {
      table[slot + LOAD] = 0;
    }
    if (table[slot + STORE] == tag) {
      table[slot + STORE] = 0;
    }
    if (watchedTags[watchedSlot(tag)] == tag) {
      watchedTags[watchedSlot(tag)] = 0;
    }
  }

  /** Drops everything that was cached for one address space, code included. */
  public void retire(AddressSpace space) {
    if (space.live) {
      spaces.retire(space);
      for (int i = 0; i < users.size(); i++) {
        users.get(i).replaceRetiredSpaces();
      }
    }
  }

  /** Drops everything. */
  public void flush() {
    spaces.retireAll();
    Arrays.fill(table, LOAD, table.length, 0);
    Arrays.fill(watchedTags, 0);
    for (Mmu mmu : users) {
      mmu.replaceRetiredSpaces();
    }
  }

  /** The load and store translations now cached for an address space, in no order. */
  public List<Entry> entries(AddressSpace space) {
    List<Entry> entries = new ArrayList<>();
    for (int slot = 0; slot <= SLOT_MASK; slot += 4) {
      long loadPage = table[slot + LOAD] ^ space.salt;
      long storePage = table[slot + STORE] ^ space.salt;
      if ((loadPage & Frame.OFFSET_MASK) == 0) {
        entries.add(new Entry(loadPage, true, storePage == loadPage));
      }
      if ((storePage & Frame.OFFSET_MASK) == 0 && storePage != loadPage) {
        entries.add(new Entry(storePage, false, true));
      }
    }
    return entries;
  }
}
