package emu.internal.mmu;

import static emu.internal.mmu.Tables.BASE;
import static emu.internal.mmu.Tables.DATA;
import static emu.internal.mmu.Tables.LEAVES;
import static emu.internal.mmu.Tables.READ_WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlbTest {
  private static final int FRAMES = 8;
  private static final int ENTRIES = 3;

  private final Tables tables = new Tables();
  private final Ram ram = tables.ram;
  private final Tlb tlb = new Tlb(ram);
  private final Mmu mmu = new Mmu(new Bus(ram), tlb);

  @Test
  void anEntryOutlivesASwitchOfSpaceAndAChangeToItsNeighbour() {
    tables.set(LEAVES, 1, DATA, READ_WRITE);
    select(Tables.SATP);
    mmu.load(0x1000, 8);
    select(0);
    assertFalse(hits(mmu, 0x1000, Access.LOAD));
    select(Tables.SATP);
    tables.set(LEAVES, 2, DATA, READ_WRITE);
    assertTrue(hits(mmu, 0x1000, Access.LOAD));
    assertFalse(hits(mmu, 0x1004, Access.LOAD), "a misaligned access never hits");
    assertFalse(hits(mmu, 0x1000, Access.STORE));
  }

  @Test
  void clearingAccessedDropsTheEntry() {
    tables.set(LEAVES, 1, DATA, READ_WRITE);
    select(Tables.SATP);
    mmu.load(0x1000, 8);
    tables.set(LEAVES, 1, DATA, READ_WRITE);
    assertFalse(hits(mmu, 0x1000, Access.LOAD));
  }

  @Test
  void aNewSpaceNeverInheritsEntriesWhenIdsRunOut() {
    tables.set(LEAVES, 1, DATA, READ_WRITE);
    for (long asid = 0; asid < 3000; asid++) {
      select(Tables.SATP | asid << 44);
      assertFalse(hits(mmu, 0x1000, Access.LOAD));
      mmu.load(0x1000, 8);
    }
  }

  /** A few frames serve as roots, tables and data all at once, for two harts. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void whateverIsStoredEveryHitAgreesWithAFreshWalk(int seed) {
    Random random = new Random(seed);
    List<Mmu> harts = List.of(mmu, new Mmu(mmu.bus, tlb));
    Runnable checkpoint = () -> {};
    int hits = 0;
    for (int i = 0; i < 200_000; i++) {
      Mmu hart = harts.get(random.nextInt(2));
      switch (random.nextInt(200)) {
        case 0, 1 -> {
          int privilege = random.nextInt(2);
          long satp = Tables.satp(BASE + random.nextInt(2) * Frame.SIZE);
          hart.select(satp, privilege, privilege, random.nextBoolean(), false, Pmp.NONE);
        }
        case 2, 3, 4 -> ram.write(frame(random) + 8 * random.nextInt(ENTRIES), 8, entry(random));
        case 5 -> {
          if (random.nextBoolean()) {
            checkpoint = ram.checkpoint();
          } else {
            checkpoint.run();
          }
        }
        default -> hits += access(hart, random) ? 1 : 0;
      }
    }
    assertTrue(hits > 1000, "only " + hits + " hits were checked");
  }

  /** Loads or stores as the engines do, and says whether the TLB served it. */
  private boolean access(Mmu hart, Random random) {
    long address = 8 * random.nextInt(ENTRIES);
    for (int level = 0; level < Walk.LEVELS; level++) {
      address += random.nextInt(2) * Walk.span(level);
    }
    Access access = random.nextInt(30) == 0 ? Access.STORE : Access.LOAD;
    Walk walk = PageWalker.walk(ram, hart.dataSpace().regime, address, access);
    if (hits(hart, address, access)) {
      assertNull(walk.fault());
      assertEquals(0, PageWalker.missingUseBits(walk, access));
      Frame frame = ram.frame(walk.physical());
      int word = frame.first + ((int) address & Frame.OFFSET_MASK) / Long.BYTES;
      assertEquals(word, find(hart, address, access));
      assertFalse(access == Access.STORE && frame.isWatched());
      return true;
    }
    boolean allowed = walk.fault() == null && ram.contains(walk.physical(), 8);
    try {
      if (access == Access.LOAD) {
        long loaded = hart.load(address, 8);
        assertEquals(ram.read(walk.physical(), 8), loaded);
      } else {
        long value = entry(random);
        hart.store(address, 8, value);
        assertEquals(value, ram.read(walk.physical(), 8));
      }
      assertTrue(allowed);
    } catch (Trap trap) {
      assertFalse(allowed);
    }
    return false;
  }

  private static long frame(Random random) {
    return BASE + (long) random.nextInt(FRAMES) * Frame.SIZE;
  }

  private static long entry(Random random) {
    int leaf = READ_WRITE | (random.nextInt() & (Pte.USER | Pte.ACCESSED | Pte.DIRTY));
    return frame(random) >> 2 | (random.nextInt(3) == 0 ? leaf : Pte.VALID);
  }

  private boolean hits(Mmu hart, long address, Access access) {
    return find(hart, address, access) >= 0;
  }

  private int find(Mmu hart, long address, Access access) {
    return tlb.find(access == Access.LOAD ? Tlb.LOAD : Tlb.STORE, address, 8, hart.salt);
  }

  private void select(long satp) {
    mmu.select(satp, Privilege.SUPERVISOR, Privilege.SUPERVISOR, false, false, Pmp.NONE);
  }
}
