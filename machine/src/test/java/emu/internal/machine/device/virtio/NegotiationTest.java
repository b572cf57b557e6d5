package emu.internal.machine.device.virtio;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the specification demands of a device whose driver accepts VIRTIO_F_VERSION_1. */
class NegotiationTest {
  private static final int FLUSH = 1 << 9;
  private static final int EVENT_INDEX = 1 << 29;

  @TempDir Path directory;
  private Driver driver;

  @BeforeEach
  void attachDisk() throws IOException {
    Path file = Files.write(directory.resolve("disk.img"), new byte[1024]);
    driver = new Driver(false, Disk.open(file, Disk.Mode.SNAPSHOT));
  }

  @Test
  void featuresOkIsRefusedForAFeatureThatWasNotOffered() {
    accept(FLUSH | EVENT_INDEX);
    assertEquals(0x3, driver.get(0x70));
    accept(FLUSH);
    assertEquals(0xb, driver.get(0x70));
  }

  @Test
  void nothingIsServedBeforeDriverOk() {
    accept(FLUSH);
    driver.request(Driver.IN, 0, 512);
    assertEquals(0, driver.usedPosition());
    driver.set(0x70, 0xf);
    driver.kick();
    assertEquals(1, driver.usedPosition());
  }

  @Test
  void aFailedReadDoesNotClaimToHaveFilledItsBuffer() {
    assertEquals(1, driver.request(Driver.IN, 2, 512));
    assertEquals(0, driver.ram.getInt(Driver.USED + 8));
  }

  @Test
  void thereIsNoSharedMemoryRegion() {
    for (int register = 0xb0; register < 0xc0; register += 4) {
      assertEquals(0xffffffffL, driver.get(register));
    }
  }

  private void accept(int lowFeatures) {
    driver.set(0x24, 1);
    driver.set(0x20, 1);
    driver.set(0x24, 0);
    driver.set(0x20, lowFeatures);
    driver.set(0x70, 0xb);
  }
}
