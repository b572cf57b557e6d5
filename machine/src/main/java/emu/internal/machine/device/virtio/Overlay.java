package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Disk.SECTOR_BYTES;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Keeps writes in memory, in front of a store that it only reads. */
final class Overlay implements SectorStore {
  private final SectorStore base;
  private final Map<Long, byte[]> written = new HashMap<>();

  /** A guest that fills a huge disk gets I/O errors, rather than exhausting the heap. */
  private final long maxSectors = Runtime.getRuntime().maxMemory() / 3 / SECTOR_BYTES;

  Overlay(SectorStore base) {
    this.base = base;
  }

  /** Replaces those sectors of a completed read for which {@code sectors} has other contents. */
  static void patch(Map<Long, byte[]> sectors, long first, byte[] into, int length) {
    for (int at = 0; at < length; at += SECTOR_BYTES) {
      byte[] contents = sectors.get(first + at / SECTOR_BYTES);
      if (contents != null) {
        System.arraycopy(contents, 0, into, at, SECTOR_BYTES);
      }
    }
  }

  @Override
  public long sectors() {
    return base.sectors();
  }

  @Override
  public void read(long sector, byte[] into, int length) throws IOException {
    base.read(sector, into, length);
    patch(written, sector, into, length);
  }

  @Override
  public void write(long sector, byte[] from, int length) throws IOException {
    for (int at = 0; at < length; at += SECTOR_BYTES) {
      long number = sector + at / SECTOR_BYTES;
      if (written.size() >= maxSectors && !written.containsKey(number)) {
        throw new IOException(
            "the disk snapshot has outgrown memory; write to a copy of the image instead");
      }
      written.put(number, Arrays.copyOfRange(from, at, at + SECTOR_BYTES));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() throws IOException {
    written.clear();
    base.close();
  }
}
