package emu.internal.mmu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class PmpTest {
  private static final int R = 1;
  private static final int W = 2;
  private static final int TOR = 0x08;
  private static final int NA4 = 0x10;
  private static final int NAPOT = 0x18;
  private static final int LOCKED = 0x80;

  @Test
  void allowsEverythingUntilAnEntryIsOnAndThenOnlyMachineModeByDefault() {
    assertTrue(Pmp.NONE.withAddress(0, 5).allows(0x9000, 8, Privilege.USER, Access.STORE));
    Pmp pmp = Pmp.NONE.withConfigs(8, (long) NA4 << 56);
    assertFalse(pmp.allows(0x9000, 8, Privilege.SUPERVISOR, Access.LOAD));
    assertTrue(pmp.allows(0x9000, 8, Privilege.MACHINE, Access.LOAD));
  }

  @Test
  void eachModeCoversExactlyItsRange() {
    Pmp bounds = Pmp.NONE.withAddress(0, 0x1000 >> 2).withAddress(1, 0x3000 >> 2);
    assertCovers(0, 0x1000, bounds.withConfigs(0, TOR | R));
    assertCovers(0x1000, 0x3000, bounds.withConfigs(0, (TOR | R) << 8));
    assertCovers(0x1000, 0x1004, bounds.withConfigs(0, NA4 | R));
    assertCovers(0x1000, 0x1008, bounds.withConfigs(0, NAPOT | R));
    assertCovers(0x4000, 0x6000, bounds.withAddress(0, 0x4fff >> 2).withConfigs(0, NAPOT | R));
    assertTrue(loads(Pmp.NONE.withAddress(0, -1).withConfigs(0, NAPOT | R), (1L << 56) - 8, 8));
    assertFalse(loads(bounds.withAddress(1, 1).withConfigs(0, (TOR | R) << 8), 0x800, 1));
  }

  @Test
  void theFirstEntryThatMatchesAnyByteDecidesAndMustMatchThemAll() {
    Pmp pmp =
        Pmp.NONE
            .withAddress(0, 0x1004 >> 2)
            .withAddress(1, -1)
            .withConfigs(0, (NAPOT | R | W) << 8 | NA4 | R);
    assertTrue(loads(pmp, 0x1004, 4));
    assertFalse(pmp.allows(0x1004, 4, Privilege.SUPERVISOR, Access.STORE));
    assertFalse(pmp.allows(0x1000, 8, Privilege.MACHINE, Access.LOAD));
    assertFalse(pmp.allows(0x2000, 2, Privilege.SUPERVISOR, Access.FETCH));
  }

  @Test
  void aLockBindsMachineModeAndFreezesTheEntryWithItsLowerBound() {
    Pmp locked = Pmp.NONE.withAddress(1, 0x400).withConfigs(0, (LOCKED | TOR | R) << 8);
    assertFalse(locked.allows(8, 8, Privilege.MACHINE, Access.STORE));
    assertTrue(locked.allows(8, 8, Privilege.MACHINE, Access.LOAD));
    assertEquals(locked, locked.withAddress(0, 9).withAddress(1, 9).withConfigs(0, 0));
    assertEquals(9, locked.withAddress(2, 9).address(2));
  }

  @Test
  void reservedBitsAndWriteWithoutReadAreDropped() {
    assertEquals(NAPOT, Pmp.NONE.withConfigs(0, 0x60 | NAPOT | W).configs(0));
    assertEquals((1L << 54) - 1, Pmp.NONE.withAddress(3, -1).address(3));
  }

  private static void assertCovers(long start, long end, Pmp pmp) {
    assertTrue(loads(pmp, start, 1) && loads(pmp, end - 1, 1));
    assertFalse(loads(pmp, start - 1, 1) || loads(pmp, end, 1) || loads(pmp, end - 1, 2));
  }

  private static boolean loads(Pmp pmp, long address, int size) {
    return pmp.allows(address, size, Privilege.SUPERVISOR, Access.LOAD);
  }
}
