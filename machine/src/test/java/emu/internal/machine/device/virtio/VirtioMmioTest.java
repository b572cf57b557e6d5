package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Driver.AVAILABLE;
import static emu.internal.machine.device.virtio.Driver.DATA;
import static emu.internal.machine.device.virtio.Driver.HEADERS;
import static emu.internal.machine.device.virtio.Driver.IN;
import static emu.internal.machine.device.virtio.Driver.INDIRECT;
import static emu.internal.machine.device.virtio.Driver.NEXT;
import static emu.internal.machine.device.virtio.Driver.OUT;
import static emu.internal.machine.device.virtio.Driver.STATUSES;
import static emu.internal.machine.device.virtio.Driver.TABLE;
import static emu.internal.machine.device.virtio.Driver.USED;
import static emu.internal.machine.device.virtio.Driver.WRITE;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass(name = "legacy={0}")
@ValueSource(booleans = {true, false})
class VirtioMmioTest {
  private static final int SECTORS = 400;
  private static final int NEEDS_RESET = 0x40;

  private final boolean legacy;
  private final MemoryStore store = new MemoryStore(SECTORS);
  private final Driver driver;

  VirtioMmioTest(boolean legacy) {
    this.legacy = legacy;
    driver = new Driver(legacy, new Disk(store, false));
    new Random(1).nextBytes(store.bytes);
  }

  @Test
  void identifiesItselfAsXv6AndLinuxExpect() {
    assertEquals(0x74726976, driver.get(0));
    assertEquals(legacy ? 1 : 2, driver.get(4));
    assertEquals(2, driver.get(8));
    assertEquals(0x554d4551, driver.get(12));
    assertEquals(SECTORS, driver.device.read(0x100, 8));
    assertEquals(SECTORS >> 8, driver.device.read(0x101, 1));
    driver.set(0x14, 1);
    assertEquals(legacy ? 0 : 1, driver.get(0x10));
    driver.set(0x30, 1);
    assertEquals(0, driver.get(0x34));
  }

  @Test
  void anEmptySlotHasDeviceZeroAndRemembersBeingProbed() {
    EmptyVirtioSlot slot = new EmptyVirtioSlot(legacy);
    assertFalse(slot.probed());
    for (int register = 0; register <= 12; register += 4) {
      assertEquals(register == 8 ? 0 : driver.get(register), slot.read(register, 4));
    }
    assertTrue(slot.probed());
  }

  @Test
  void aLargeReadAndWriteCopySectors() {
    int length = 190 * 512;
    assertEquals(0, driver.request(IN, 3, length));
    assertEquals(length + 1, driver.ram.getInt(USED + 8));
    assertEquals(0, driver.request(OUT, 210, length));
    assertEquals(1, driver.ram.getInt(USED + 16));
    assertEquals(onDisk(3, length), driver.ram.slice(DATA, length));
    assertEquals(onDisk(3, length), onDisk(210, length));
  }

  @Test
  void theInterruptStandsUntilAcknowledgedAndCanBeSuppressed() {
    driver.request(IN, 0, 512);
    assertTrue(driver.interrupted);
    assertEquals(1, driver.get(0x60));
    driver.set(0x64, 1);
    assertFalse(driver.interrupted);
    driver.ram.putChar(AVAILABLE, (char) 1);
    assertEquals(0, driver.request(IN, 0, 512));
    assertFalse(driver.interrupted);
  }

  @Test
  void severalRequestsInFlightAllFinishAtOneNotification() {
    for (int i = 0; i < 5; i++) {
      driver.build(0, 3 * i, IN, i, DATA + 512 * i, 512);
      driver.offer(3 * i);
    }
    driver.kick();
    assertEquals(5, driver.usedPosition());
    assertEquals(onDisk(0, 5 * 512), driver.ram.slice(DATA, 5 * 512));
    for (int i = 0; i < 5; i++) {
      assertEquals(3 * i, driver.ram.getInt(USED + 4 + 8 * i));
    }
  }

  @Test
  void ringIndexesPass0x7fffAndWrap() {
    for (int i = 1; i < 0x10010; i++) {
      assertEquals(0, driver.request(IN, 0, 512));
      assertEquals(i & 0xffff, driver.usedPosition());
    }
  }

  @Test
  void followsIndirectTables() {
    driver.build(TABLE, 0, IN, 7, DATA, 512);
    driver.descriptor(0, 0, TABLE, 48, INDIRECT, 0);
    assertEquals(0, driver.submit());
    assertEquals(onDisk(7, 512), driver.ram.slice(DATA, 512));
  }

  @Test
  void descriptorsMayDivideARequestAnywhere() {
    driver.build(0, 0, IN, 7, DATA, 512);
    driver.descriptor(0, 0, HEADERS, 9, NEXT, 1);
    driver.descriptor(0, 1, HEADERS + 9, 7, NEXT, 2);
    driver.descriptor(0, 2, STATUSES - 512, 100, NEXT | WRITE, 3);
    driver.descriptor(0, 3, STATUSES - 412, 413, WRITE, 0);
    assertEquals(0, driver.submit());
    assertEquals(onDisk(7, 512), driver.ram.slice(STATUSES - 512, 512));
  }

  @Test
  void eachWriteIsFlushedUnlessTheDriverHasAgreedToFlush() {
    assertEquals(0, driver.request(Driver.OUT, 0, 512));
    assertEquals(1, store.flushes);
    driver.set(0x20, 1 << 9);
    assertEquals(0, driver.request(Driver.OUT, 0, 512));
    assertEquals(1, store.flushes);
  }

  @Test
  void flushesGivesItsNameAndDeclinesOtherRequests() {
    assertEquals(0, driver.request(4, 0, 0));
    assertEquals(1, store.flushes);
    assertEquals(0, driver.request(8, 0, 20));
    assertEquals("emu-disk\0", new String(driver.ram.array(), DATA, 9, US_ASCII));
    assertEquals(2, driver.request(11, 0, 16));
  }

  @Test
  void requestsOffTheDiskOrForPartOfASectorFail() {
    for (long sector : new long[] {SECTORS - 1, -1, Long.MAX_VALUE, 1L << 55}) {
      assertEquals(1, driver.request(OUT, sector, 1024));
      assertEquals(1, driver.request(IN, sector, 1024));
    }
    assertEquals(1, driver.request(OUT, 0, 100));
    assertEquals(0, store.writes);
  }

  @Test
  void aReadOnlyDiskSaysSoAndFailsWrites() {
    Driver reader = new Driver(legacy, new Disk(store, true));
    assertEquals(1 << 5, reader.get(0x10) ^ driver.get(0x10));
    assertEquals(1, reader.request(OUT, 0, 512));
    assertEquals(0, store.writes);
  }

  @Test
  void aFullHostDiskIsAnIoErrorForThatRequestOnly() {
    store.full = true;
    assertEquals(1, driver.request(OUT, 0, 512));
    assertEquals("No space left on device", driver.device.lastError());
    store.full = false;
    assertEquals(0, driver.request(OUT, 0, 512));
  }

  @Test
  void aMalformedChainStopsTheDeviceUntilItIsReset() {
    List<Runnable> mistakes =
        List.of(
            () -> driver.descriptor(0, 2, STATUSES, 1, WRITE | NEXT, 2), // Loops.
            () -> driver.descriptor(0, 0, HEADERS, 16, NEXT, 16), // Leaves the table.
            () -> driver.descriptor(0, 1, -4096, 512, NEXT, 2), // Not in RAM.
            () -> driver.descriptor(0, 1, DATA, -1, NEXT, 2), // 4 GiB long.
            () -> driver.descriptor(0, 1, DATA, 0, NEXT, 2), // Empty.
            () -> driver.descriptor(0, 0, HEADERS, 16, NEXT | WRITE, 1), // Out of order.
            () -> driver.descriptor(0, 0, HEADERS, 8, NEXT, 2), // Half a header.
            () -> driver.descriptor(0, 2, STATUSES, 1, 0, 0), // No status.
            () -> driver.descriptor(0, 0, 0, 16, INDIRECT, 0), // Nested.
            () -> driver.descriptor(0, 0, TABLE, 17, INDIRECT, 0), // A partial entry.
            () -> driver.ram.putChar(AVAILABLE + 2, (char) 100));
    for (Runnable mistake : mistakes) {
      driver.initialize();
      driver.build(0, 0, OUT, 0, DATA, 512);
      mistake.run();
      assertEquals(-1, driver.submit());
      assertEquals(0xf | NEEDS_RESET, driver.get(0x70));
      assertEquals(2, driver.get(0x60));
      assertNotNull(driver.device.lastError());
      assertEquals(-1, driver.request(IN, 0, 512));
      driver.initialize();
      assertFalse(driver.interrupted);
      assertEquals(0, driver.request(IN, 0, 512));
    }
    assertEquals(0, store.writes);
  }

  @Test
  void aRestoredDeviceServesTheSameRequestAgain() {
    driver.request(IN, 0, 512);
    Runnable checkpoint = driver.device.checkpoint();
    byte[] ram = driver.ram.array().clone();
    for (int i = 0; i < 3; i++) {
      assertEquals(0, driver.request(IN, 1, 512));
      assertEquals(2, driver.usedPosition());
      driver.initialize();
      checkpoint.run();
      driver.ram.put(0, ram);
      assertEquals(1, driver.get(0x60));
    }
  }

  @Test
  void worksAgainAfterRandomRegistersAndDescriptors() {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      driver.build(0, 0, random.nextInt(2), random.nextInt(SECTORS), DATA, 1024);
      driver.ram.put(random.nextInt(48), (byte) random.nextInt());
      int size = random.nextInt(4) == 0 ? 1 << random.nextInt(4) : 4;
      driver.device.write(
          size * random.nextInt(0x48), size, random.nextLong() >> random.nextInt(64));
      driver.device.read(random.nextInt(0x1000), size);
      driver.submit();
      driver.set(0x28, 4096);
      driver.initialize();
      assertEquals(0, driver.request(IN, 0, 512));
    }
  }

  private ByteBuffer onDisk(int sector, int length) {
    return ByteBuffer.wrap(store.bytes, sector * 512, length);
  }
}
