package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Disk.Mode.READ_ONLY;
import static emu.internal.machine.device.virtio.Disk.Mode.SNAPSHOT;
import static emu.internal.machine.device.virtio.Disk.Mode.WRITE_THROUGH;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  @TempDir Path directory;
  private Path image;

  /** Another emulator: writes a sector, reports how that went, and waits to be killed. */
  static final class OtherProcess {
    public static void main(String[] arguments) {
      try (Disk disk = Disk.open(Path.of(arguments[0]), WRITE_THROUGH)) {
        write(disk, 1, 42);
        System.out.println("written");
        System.in.read();
      } catch (IOException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @BeforeEach
  void createImage() throws IOException {
    image = Files.write(directory.resolve("fs.img"), new byte[2048]);
  }

  @Test
  void aWriteSurvivesSigkillAndTheLockDoesNot() throws Exception {
    Process other = startOther();
    try {
      assertEquals("written", other.inputReader().readLine());
      assertRefused(image, "in use by another emulator");
    } finally {
      other.destroyForcibly().waitFor();
    }
    try (Disk disk = Disk.open(image, WRITE_THROUGH)) {
      assertEquals(42, read(disk, 1));
    }
  }

  @Test
  void aSecondWriterInThisJvmIsRefusedWithoutBreakingTheLock() throws Exception {
    Path link = Files.createSymbolicLink(directory.resolve("link.img"), image);
    try (Disk first = Disk.open(image, WRITE_THROUGH)) {
      assertRefused(link, "in use by another emulator");
      Process other = startOther();
      try {
        assertTrue(other.inputReader().readLine().contains("in use by another emulator"));
      } finally {
        other.destroyForcibly().waitFor();
      }
      Disk.open(Files.write(directory.resolve("other.img"), new byte[512]), WRITE_THROUGH).close();
      assertEquals(0, read(first, 1));
    }
    Disk.open(image, WRITE_THROUGH).close();
  }

  @Test
  void snapshotsShareAFileAndLeaveItUntouched() throws IOException {
    try (Disk one = Disk.open(image, SNAPSHOT);
        Disk two = Disk.open(image, SNAPSHOT);
        Disk three = Disk.open(image, READ_ONLY)) {
      write(one, 2, 1);
      write(two, 2, 2);
      one.flush();
      assertEquals(List.of(1, 2, 0), List.of(read(one, 2), read(two, 2), read(three, 2)));
    }
    assertArrayEquals(new byte[2048], Files.readAllBytes(image));
  }

  @Test
  void aPartialLastSectorEndsInZeros() throws IOException {
    try (Disk disk = Disk.open(Files.write(image, new byte[] {7}), READ_ONLY)) {
      byte[] sector = filled(9);
      disk.read(0, sector, 512);
      assertEquals(1, disk.sectors());
      assertArrayEquals(Arrays.copyOf(new byte[] {7}, 512), sector);
    }
  }

  @Test
  void anInterruptedThreadCanStillUseTheDisk() throws IOException {
    try (Disk disk = Disk.open(image, WRITE_THROUGH)) {
      Thread.currentThread().interrupt();
      try {
        write(disk, 0, 5);
        disk.flush();
        assertEquals(5, read(disk, 0));
      } finally {
        assertTrue(Thread.interrupted());
      }
    }
  }

  @Test
  void aMissingImageOrADirectoryIsExplained() {
    Path missing = directory.resolve("missing.img");
    assertRefused(missing, "does not exist");
    assertFalse(Files.exists(missing));
    assertRefused(directory, "not a regular file");
  }

  @Test
  void replayReadsOldContentsAndWritesNothing() throws IOException {
    MemoryStore file = new MemoryStore(4);
    Disk disk = new Disk(file, false);
    Runnable start = disk.checkpoint();
    for (int pass = 0; pass < 3; pass++) {
      start.run();
      for (int value = 1; value <= 5; value++) {
        assertEquals(value - 1, read(disk, 0));
        write(disk, 0, value);
      }
      assertEquals(5, file.writes);
    }
    write(disk, 0, 6);
    start.run();
    disk.close();
    assertEquals(6, file.bytes[0]);
  }

  @Test
  void aNewCourseReplacesTheOldOneInTheFileAndCanBeReplayedToo() throws IOException {
    MemoryStore file = new MemoryStore(4);
    Disk disk = new Disk(file, false);
    Runnable start = disk.checkpoint();
    write(disk, 0, 1);
    start.run();
    write(disk, 1, 2);
    write(disk, 1, 3);
    assertEquals(0, file.bytes[0]);
    int writes = file.writes;
    start.run();
    write(disk, 1, 2);
    assertEquals(3, file.bytes[512]);
    write(disk, 1, 3);
    assertEquals(writes, file.writes);
  }

  @Test
  void checkpointsCanBeRestoredInAnyOrderWhateverIsWrittenBetween() throws IOException {
    record Saved(Runnable restore, int[] contents) {}
    Random random = new Random(3);
    for (int round = 0; round < 100; round++) {
      MemoryStore file = new MemoryStore(3);
      Disk disk = new Disk(round % 2 == 0 ? file : new Overlay(file), false);
      List<Saved> saved = new ArrayList<>();
      int[] contents = new int[3];
      for (int step = 0; step < 200; step++) {
        int choice = random.nextInt(6);
        if (choice == 0) {
          saved.add(new Saved(disk.checkpoint(), contents.clone()));
        } else if (choice == 1 && !saved.isEmpty()) {
          Saved target = saved.get(random.nextInt(saved.size()));
          target.restore().run();
          contents = target.contents().clone();
        } else {
          int sector = random.nextInt(3);
          contents[sector] = random.nextInt(3);
          write(disk, sector, contents[sector]);
        }
        assertArrayEquals(contents, new int[] {read(disk, 0), read(disk, 1), read(disk, 2)});
      }
    }
  }

  private Process startOther() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new ProcessBuilder(
            java,
            "-cp",
            System.getProperty("java.class.path"),
            OtherProcess.class.getName(),
            image.toString())
        .start();
  }

  private static void assertRefused(Path path, String reason) {
    String message =
        assertThrows(IOException.class, () -> Disk.open(path, WRITE_THROUGH)).getMessage();
    assertTrue(message.contains(path.toString()) && message.contains(reason), message);
  }

  private static byte[] filled(int value) {
    byte[] sector = new byte[512];
    Arrays.fill(sector, (byte) value);
    return sector;
  }

  private static void write(Disk disk, int sector, int value) throws IOException {
    disk.write(sector, filled(value), 512);
  }

  private static int read(Disk disk, int sector) throws IOException {
    byte[] bytes = new byte[512];
    disk.read(sector, bytes, 512);
    assertArrayEquals(filled(bytes[0]), bytes);
    return bytes[0];
  }
}
