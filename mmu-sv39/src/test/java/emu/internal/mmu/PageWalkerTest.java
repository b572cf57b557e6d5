package emu.internal.mmu;

import static emu.internal.mmu.Tables.DATA;
import static emu.internal.mmu.Tables.LEAVES;
import static emu.internal.mmu.Tables.MIDDLE;
import static emu.internal.mmu.Tables.READ_WRITE;
import static emu.internal.mmu.Tables.ROOT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import emu.internal.mmu.Walk.Fault;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageWalkerTest {
  private final Tables tables = new Tables();

  @Test
  void aLeafAtEachLevelKeepsTheBitsBelowIt() {
    tables.set(LEAVES, 5, DATA, READ_WRITE);
    tables.set(MIDDLE, 3, 0x80200000L, READ_WRITE);
    tables.set(ROOT, 511, 0x80000000L, READ_WRITE);
    assertEquals(DATA + 0xabc, load(0x5abc).physical());
    assertEquals(0x803fedcbL, load(0x7fedcb).physical());
    assertEquals(0xbfedcba9L, load(0xffffffffffedcba9L).physical());
    assertEquals(1, load(0x7fedcb).lastLevel());
    assertEquals(LEAVES + 5 * 8, load(0x5abc).entryAddress(0));
  }

  @ParameterizedTest
  @CsvSource({
    "0x0e, NOT_VALID",
    "0x05, WRITE_WITHOUT_READ",
    "0x0d, WRITE_WITHOUT_READ",
    "0x01, NO_LEAF",
    "0x40000000000003, RESERVED_BITS",
    "0x4000000000000003, RESERVED_BITS",
    "0x323,"
  })
  void aMalformedEntryIsNamed(long flags, Fault fault) {
    tables.set(LEAVES, 0, DATA, flags);
    assertEquals(fault, load(0).fault());
  }

  @Test
  void badAddressesSuperpagesAndTablesFault() {
    assertEquals(Fault.NOT_CANONICAL, load(1L << 38).fault());
    assertEquals(Fault.NOT_CANONICAL, load(-1L << 39).fault());
    tables.set(MIDDLE, 0, 0x80100000L, READ_WRITE);
    assertEquals(Fault.MISALIGNED_SUPERPAGE, load(0).fault());
    tables.set(ROOT, 0, 0xa0000000L, READ_WRITE);
    assertEquals(Fault.MISALIGNED_SUPERPAGE, load(0).fault());
    tables.set(ROOT, 0, 0x1000, Pte.VALID);
    assertEquals(Fault.TABLE_UNREACHABLE, load(0).fault());
  }

  @ParameterizedTest
  @CsvSource({
    // Leaf, privilege level, SUM, MXR, and the accesses allowed.
    "R,    1, false, false, [LOAD]",
    "RW,   1, false, true,  '[LOAD, STORE]'",
    "X,    1, false, false, [FETCH]",
    "X,    1, false, true,  '[FETCH, LOAD]'",
    "RWX,  0, true,  true,  []",
    "RWXU, 0, false, false, '[FETCH, LOAD, STORE]'",
    "XU,   0, false, true,  '[FETCH, LOAD]'",
    "RWXU, 1, false, true,  []",
    "RWXU, 1, true,  false, '[LOAD, STORE]'",
    "R,    3, false, false, '[FETCH, LOAD, STORE]'"
  })
  void permissions(String leaf, int privilege, boolean sum, boolean mxr, String allowed) {
    tables.set(LEAVES, 0, DATA, Pte.VALID | leaf.chars().map(c -> 2 << "RWXU".indexOf(c)).sum());
    Regime regime = new Regime(Tables.SATP, privilege, sum, mxr, Pmp.NONE);
    assertEquals(
        allowed,
        Stream.of(Access.values())
            .filter(access -> PageWalker.walk(tables.ram, regime, 0, access).fault() == null)
            .toList()
            .toString());
  }

  @Test
  void aPointerMayHaveTheLeafOnlyBitsSet() {
    tables.set(MIDDLE, 0, LEAVES, Pte.VALID | Pte.USER | Pte.ACCESSED | Pte.DIRTY);
    tables.set(LEAVES, 0, DATA, READ_WRITE);
    assertNull(load(0).fault());
  }

  @Test
  void onlyMarkingChangesTheLeaf() {
    tables.set(LEAVES, 0, DATA, READ_WRITE);
    Walk walk = load(0);
    assertEquals("-----WRV", Pte.flags(tables.ram.read(LEAVES, 8)));
    PageWalker.markUsed(tables.ram, walk, Access.LOAD);
    assertEquals("-A---WRV", Pte.flags(tables.ram.read(LEAVES, 8)));
    PageWalker.markUsed(tables.ram, walk, Access.STORE);
    assertEquals("DA---WRV", Pte.flags(tables.ram.read(LEAVES, 8)));
    assertEquals("-------V", Pte.flags(tables.ram.read(MIDDLE, 8)));
  }

  @Test
  void settingAccessedNeedsPmpToAllowAStore() {
    Pmp readOnly = Pmp.NONE.withAddress(0, -1).withConfigs(0, 0x19);
    Regime regime = new Regime(Tables.SATP, Privilege.SUPERVISOR, false, false, readOnly);
    tables.set(LEAVES, 0, DATA, READ_WRITE);
    assertEquals(
        Fault.TABLE_UNREACHABLE, PageWalker.walk(tables.ram, regime, 0, Access.LOAD).fault());
    tables.set(LEAVES, 0, DATA, READ_WRITE | Pte.ACCESSED);
    assertNull(PageWalker.walk(tables.ram, regime, 0, Access.LOAD).fault());
  }

  private Walk load(long address) {
    Regime regime = new Regime(Tables.SATP, Privilege.SUPERVISOR, false, false, Pmp.NONE);
    return PageWalker.walk(tables.ram, regime, address, Access.LOAD);
  }
}
