package emu.internal.machine.device;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PlicTest {
  private static final int HART0_M = 0;
  private static final int HART0_S = 1;
  private static final int HART1_S = 3;

  private final BitSet raised = new BitSet();
  private final Plic plic =
      new Plic(2, (hart, machine, pending) -> raised.set(2 * hart + (machine ? 0 : 1), pending));

  @Test
  void priorityEnableAndThresholdWritesEachTakeEffectAtOnce() {
    request(5, 2, HART1_S);
    assertEquals("{3}", raised.toString());
    for (long[] change : new long[][] {{4 * 5, 0}, {enable(HART1_S), 0}, {threshold(HART1_S), 2}}) {
      long before = plic.read(change[0], 4);
      plic.write(change[0], 4, change[1]);
      assertTrue(raised.isEmpty());
      plic.write(change[0], 4, before);
      assertTrue(raised.get(HART1_S));
    }
  }

  @Test
  void claimsGoByPriorityAndThenByNumber() {
    request(9, 1, HART0_M);
    request(Plic.SOURCES, 7, HART0_M);
    request(3, 1, HART0_M);
    assertEquals(1 << 9 | 1 << 3, plic.read(0x1000, 4));
    assertEquals(1L << 31, plic.read(0x1004, 4));
    for (int expected : new int[] {Plic.SOURCES, 3, 9, 0}) {
      assertEquals(expected != 0, plic.readChangesState(claim(HART0_M)));
      assertEquals(expected, plic.read(claim(HART0_M), 4));
    }
  }

  @Test
  void onlyOneOfSeveralHartsGetsTheClaim() {
    request(1, 1, HART0_S);
    request(1, 1, HART1_S);
    assertEquals("{1, 3}", raised.toString());
    assertEquals(1, plic.read(claim(HART1_S), 4));
    assertTrue(raised.isEmpty());
    assertEquals(0, plic.read(claim(HART0_S), 4));
  }

  @Test
  void aRequestDuringServiceWaitsForCompletion() {
    request(1, 1, HART0_S);
    plic.read(claim(HART0_S), 4);
    plic.line(1).set(true);
    plic.write(claim(HART0_S), 4, 65);
    assertTrue(raised.isEmpty());
    plic.write(claim(HART0_S), 4, 1);
    assertTrue(raised.get(HART0_S));
  }

  @Test
  void aClaimIgnoresTheThreshold() {
    request(4, 1, HART0_S);
    plic.write(threshold(HART0_S), 4, 7);
    assertTrue(raised.isEmpty());
    assertEquals(4, plic.read(claim(HART0_S), 4));
  }

  @Test
  void aCompletionFromAContextThatDoesNotEnableTheSourceIsIgnored() {
    request(4, 1, HART0_S);
    plic.read(claim(HART0_S), 4);
    plic.line(4).set(true);
    plic.write(claim(HART1_S), 4, 4);
    assertEquals(0, plic.read(0x1000, 4));
    plic.write(claim(HART0_S), 4, 4);
    assertEquals(1 << 4, plic.read(0x1000, 4));
  }

  @Test
  void aRequestCanBeWithdrawnOnlyWhileTheGatewayHoldsIt() {
    request(4, 1, HART0_S);
    plic.line(4).set(false);
    assertEquals(4, plic.read(claim(HART0_S), 4));
    plic.line(4).set(true);
    plic.line(4).set(false);
    plic.write(claim(HART0_S), 4, 4);
    assertTrue(raised.isEmpty());
  }

  @Test
  void restoringPutsBackRequestsAndTellsTheHarts() {
    request(1, 1, HART0_S);
    Runnable checkpoint = plic.checkpoint();
    for (int i = 0; i < 3; i++) {
      assertEquals(1, plic.read(claim(HART0_S), 4));
      plic.write(4, 4, 0);
      checkpoint.run();
      assertTrue(raised.get(HART0_S));
    }
  }

  @Test
  void onlyAlignedWordsAreAccepted() {
    assertTrue(plic.accepts(4, 4));
    assertFalse(plic.accepts(6, 4));
    assertFalse(plic.accepts(8, 8));
  }

  @Test
  void underRandomAccessAHartIsSignalledWhenItCanClaimAboveItsThreshold() {
    Random random = new Random(1);
    int[] bases = {0, 0x1000, 0x2000, 0x2080, 0x2200, 0x200000, 0x201000, 0x204000, 0x3fff000};
    for (int i = 0; i < 50_000; i++) {
      long offset = bases[random.nextInt(bases.length)] + 4 * random.nextInt(i % 2 == 0 ? 3 : 80);
      plic.line(1 + random.nextInt(Plic.SOURCES)).set(random.nextBoolean());
      plic.write(offset, 4, random.nextLong() >>> random.nextInt(64));
      assertEquals(0, plic.read(offset, 4) >>> 32);
      for (int context = 0; context < 5; context++) {
        if (raised.get(context) || plic.read(threshold(context), 4) == 0) {
          assertEquals(raised.get(context), plic.readChangesState(claim(context)));
        }
      }
    }
  }

  private void request(int source, int priority, int context) {
    plic.write(4L * source, 4, priority);
    long word = enable(context) + source / 32 * 4;
    plic.write(word, 4, plic.read(word, 4) | 1L << (source % 32));
    plic.line(source).set(true);
  }

  private static long enable(int context) {
    return 0x2000 + 0x80L * context;
  }

  private static long threshold(int context) {
    return 0x200000 + 0x1000L * context;
  }

  private static long claim(int context) {
    return threshold(context) + 4;
  }
}
