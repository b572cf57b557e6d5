package emu.internal.mmu;

import static emu.internal.mmu.Tables.BASE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RamTest {
  private static final int SPAN = 4 * Frame.SIZE;

  /** The span lies across two of the groups in which frames are kept. */
  private static final long START = BASE + (2 << 20) - SPAN / 2;

  private final Ram ram = new Ram(BASE, 8L << 30);

  @Test
  void onlyWritingTakesMemory() {
    assertEquals(0, ram.read(BASE + (7L << 30), 8));
    ram.clear(BASE, 1 << 30);
    assertEquals(0, ram.bytesInUse());
    ram.write(BASE + (8L << 30) - 8, 8, 1);
    assertEquals(Frame.SIZE, ram.bytesInUse());
  }

  @Test
  void aRangeThatOverflowsIsOutside() {
    assertTrue(ram.contains(BASE, ram.size));
    assertFalse(ram.contains(BASE + 1, ram.size));
    assertFalse(ram.contains(BASE - 1, 2));
    assertFalse(ram.contains(BASE + 8, Long.MAX_VALUE));
    assertFalse(ram.contains(BASE + 8, -1));
    assertFalse(ram.contains(Long.MIN_VALUE, 1));
  }

  @Test
  void checkpointsCanBeRestoredInAnyOrderAmongAnyWrites() {
    Random random = new Random(1);
    byte[] model = new byte[SPAN];
    List<Runnable> checkpoints = new ArrayList<>(List.of(ram.checkpoint()));
    List<byte[]> models = new ArrayList<>(List.of(model.clone()));
    for (int i = 0; i < 600; i++) {
      byte[] bytes = new byte[1 + random.nextInt(random.nextBoolean() ? 8 : 5000)];
      int at = random.nextInt(SPAN - bytes.length);
      switch (random.nextInt(6)) {
        case 0 -> {
          checkpoints.add(ram.checkpoint());
          models.add(model.clone());
        }
        case 1 -> {
          int index = random.nextInt(checkpoints.size());
          checkpoints.get(index).run();
          model = models.get(index).clone();
        }
        case 2 -> {
          ram.clear(START + at, bytes.length);
          System.arraycopy(bytes, 0, model, at, bytes.length);
        }
        default -> {
          random.nextBytes(bytes);
          ram.write(START + at, bytes, 0, bytes.length);
          System.arraycopy(bytes, 0, model, at, bytes.length);
        }
      }
      byte[] actual = new byte[SPAN];
      ram.read(START, actual, 0, SPAN);
      assertArrayEquals(model, actual);
    }
  }

  @Test
  void aCheckpointCopiesOnlyWhatChanged() {
    for (int page = 0; page < 100; page++) {
      ram.write(BASE + (long) page * Frame.SIZE, 8, 1);
    }
    ram.checkpoint();
    long before = ram.bytesCopied();
    ram.write(BASE, 8, 2);
    ram.checkpoint();
    assertTrue(ram.bytesCopied() - before < 2 * Frame.SIZE);
  }

  @Test
  void aWatcherHearsOfChangesAndRestoresButNotOfEqualStores() {
    ram.write(BASE, 8, 1);
    Runnable checkpoint = ram.checkpoint();
    List<Integer> heard = new ArrayList<>();
    ram.frame(BASE).watch((frame, offset, length) -> heard.add(offset));
    ram.write(BASE, 8, 1);
    ram.write(BASE + 17, 1, 5);
    checkpoint.run();
    assertEquals(List.of(17, 16), heard);
  }
}
