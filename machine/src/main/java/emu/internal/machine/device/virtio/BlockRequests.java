package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Disk.SECTOR_BYTES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * What makes a virtio device a disk (virtio 1.1, section 5.2). A request is a header, the data, and
 * a final byte for the device to put its status in.
 */
final class BlockRequests {
  static final int DEVICE_ID = 2;

  private static final long FEATURE_SEGMENT_MAX = 1L << 2;
  private static final long FEATURE_READ_ONLY = 1L << 5;
  private static final long FEATURE_BLOCK_SIZE = 1L << 6;
  private static final long FEATURE_FLUSH = 1L << 9;

  private static final int CONFIG_CAPACITY = 0;
  private static final int CONFIG_SEGMENT_MAX = 12;
  private static final int CONFIG_BLOCK_SIZE = 20;
  private static final int CONFIG_BYTES = 24;
  private static final int SEGMENT_MAX = 254;

  private static final int HEADER_TYPE = 0;
  private static final int HEADER_SECTOR = 8;
  private static final int HEADER_BYTES = 16;

  private static final int TYPE_READ = 0;
  private static final int TYPE_WRITE = 1;
  private static final int TYPE_FLUSH = 4;
  private static final int TYPE_GET_ID = 8;

  private static final byte OK = 0;
  private static final byte IO_ERROR = 1;
  private static final byte UNSUPPORTED = 2;

  private static final String SERIAL_NUMBER = "emu-disk";
  private static final int SERIAL_NUMBER_BYTES = 20;

  private final Disk disk;
  private final ByteBuffer configuration = littleEndian(new byte[CONFIG_BYTES]);

  /** Data passes through here in pieces, so the guest cannot choose the size of an allocation. */
  private final byte[] buffer = new byte[128 * SECTOR_BYTES];

  BlockRequests(Disk disk) {
    this.disk = disk;
    configuration
        .putLong(CONFIG_CAPACITY, disk.sectors())
        .putInt(CONFIG_SEGMENT_MAX, SEGMENT_MAX)
        .putInt(CONFIG_BLOCK_SIZE, SECTOR_BYTES);
  }

  long features() {
    long always = FEATURE_SEGMENT_MAX | FEATURE_BLOCK_SIZE | FEATURE_FLUSH;
    return disk.isReadOnly() ? always | FEATURE_READ_ONLY : always;
  }

  long readConfiguration(long offset, int size) {
    long value = 0;
    for (int i = 0; i < size && offset < CONFIG_BYTES - i; i++) {
      value |= (configuration.get((int) offset + i) & 0xffL) << (8 * i);
    }
    return value;
  }

  /** Carries out a request and sets its status, unless the host fails: then call {@link #fail}. */
  void serve(DescriptorChain chain, long acceptedFeatures)
      throws MalformedQueueException, IOException {
    if (chain.leftToRead() < HEADER_BYTES || chain.leftToWrite() == 0) {
      throw new MalformedQueueException("a request lacks its header or its status byte");
    }
    chain.read(buffer, HEADER_BYTES);
    ByteBuffer header = littleEndian(buffer);
    long sector = header.getLong(HEADER_SECTOR);
    byte status =
        switch (header.getInt(HEADER_TYPE)) {
          case TYPE_READ -> read(chain, sector);
          case TYPE_WRITE -> write(chain, sector, (acceptedFeatures & FEATURE_FLUSH) != 0);
          case TYPE_FLUSH -> flush();
          case TYPE_GET_ID -> identify(chain);
          default -> UNSUPPORTED;
        };
    chain.writeLast(status);
  }

  static void fail(DescriptorChain chain) {
    chain.writeLast(IO_ERROR);
  }

  private byte read(DescriptorChain chain, long sector) throws IOException {
    long length = chain.leftToWrite() - 1;
    if (!isOnDisk(sector, length)) {
      return IO_ERROR;
    }
    for (long done = 0; done < length; done += buffer.length) {
      int piece = (int) Math.min(buffer.length, length - done);
      disk.read(sector + done / SECTOR_BYTES, buffer, piece);
      chain.write(buffer, piece);
    }
    return OK;
  }

  /** A driver that declined to flush may count on each write being durable. */
  private byte write(DescriptorChain chain, long sector, boolean driverFlushes) throws IOException {
    long length = chain.leftToRead();
    if (disk.isReadOnly() || !isOnDisk(sector, length)) {
      return IO_ERROR;
    }
    for (long done = 0; done < length; done += buffer.length) {
      int piece = (int) Math.min(buffer.length, length - done);
      chain.read(buffer, piece);
      disk.write(sector + done / SECTOR_BYTES, buffer, piece);
    }
    return driverFlushes ? OK : flush();
  }

  private byte flush() throws IOException {
    disk.flush();
    return OK;
  }

  private static byte identify(DescriptorChain chain) {
    byte[] id =
        Arrays.copyOf(SERIAL_NUMBER.getBytes(StandardCharsets.US_ASCII), SERIAL_NUMBER_BYTES);
    chain.write(id, (int) Math.min(id.length, chain.leftToWrite() - 1));
    return OK;
  }

  private boolean isOnDisk(long sector, long length) {
    return length % SECTOR_BYTES == 0
        && sector >= 0
        && sector <= disk.sectors() - length / SECTOR_BYTES;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
