package emu.internal.debugger.lint;

import emu.internal.debugger.trace.Translations.Use;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Walk;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The least forgiving TLB that a kernel must expect: it keeps every translation that the hart has
 * used, until an {@code sfence.vma} covers it.
 */
final class StrictTlb {
  /** A leaf as it was cached, and the entries that led to it. */
  record Entry(long satp, Walk walk, long pte) {
    long physical(long address) {
      return Pte.target(pte) | (address & (Walk.span(walk.lastLevel()) - 1));
    }
  }

  private static final long PERMISSIONS = Pte.READ | Pte.WRITE | Pte.EXECUTE | Pte.USER;

  private final Map<Integer, Map<Long, Entry>> byAsid = new HashMap<>();

  /** Notes a use, and returns the cached entry if that would have given it another outcome. */
  @Nullable Entry use(Use use) {
    long satp = use.regime().satp();
    Map<Long, Entry> entries = byAsid.computeIfAbsent(asid(satp), asid -> new HashMap<>());
    Walk walk = use.walk();
    Entry cached = null;
    for (int level = 0; level < Walk.LEVELS && cached == null; level++) {
      cached = entries.get(key(use.address(), level));
    }
    boolean stale = cached != null && misleads(cached, use);
    if (stale) {
      drop(entries, use.address());
    }
    if (walk.fault() == null) {
      long used = use.access() == Access.STORE ? Pte.ACCESSED | Pte.DIRTY : Pte.ACCESSED;
      if (cached == null || stale || cached.satp != satp || (used & ~cached.pte) != 0) {
        Entry fresh = new Entry(satp, walk, walk.entry(walk.lastLevel()) | used);
        entries.put(key(use.address(), walk.lastLevel()), fresh);
      }
    }
    return stale ? cached : null;
  }

  private static boolean misleads(Entry cached, Use use) {
    Walk walk = use.walk();
    long now = walk.lastLevel() == Walk.LEVELS ? 0 : walk.entry(walk.lastLevel());
    long needed =
        switch (use.access()) {
          case FETCH -> Pte.EXECUTE;
          case LOAD -> Pte.READ;
          case STORE -> Pte.WRITE;
        };
    long changed = cached.pte ^ now;
    if (walk.fault() != null) {
      // Hardware would let the access through, unless the old entry refuses it too.
      boolean sameEntry = (changed & (PERMISSIONS | Pte.VALID)) == 0;
      return !sameEntry && (cached.pte & needed) != 0;
    }
    // With the bit still set in the TLB, hardware would not set it in memory again.
    long recorded = use.access() == Access.STORE ? Pte.ACCESSED | Pte.DIRTY : Pte.ACCESSED;
    boolean cleared = cached.satp == use.regime().satp() && (cached.pte & ~now & recorded) != 0;
    return cached.physical(use.address()) != walk.physical()
        || (changed & (needed | Pte.USER)) != 0
        || cleared;
  }

  /** An {@code sfence.vma}. Null stands for x0: every address, or every address space. */
  void fence(@Nullable Long address, @Nullable Long asid) {
    byAsid.forEach(
        (id, entries) -> {
          if (asid == null || id == (asid & 0xffff)) {
            if (address == null) {
              entries.clear();
            } else {
              drop(entries, address);
            }
          }
        });
  }

  private static void drop(Map<Long, Entry> entries, long address) {
    for (int level = 0; level < Walk.LEVELS; level++) {
      entries.remove(key(address, level));
    }
  }

  private static long key(long address, int level) {
    return address >>> (Frame.SHIFT + 9 * level) << 2 | level;
  }

  private static int asid(long satp) {
    return (int) (satp >>> 44) & 0xffff;
  }
}
