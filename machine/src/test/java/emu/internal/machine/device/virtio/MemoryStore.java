package emu.internal.machine.device.virtio;

import java.io.IOException;

/** Stands in for a host file, counting what is done to it. */
final class MemoryStore implements SectorStore {
  final byte[] bytes;
  int writes;
  int flushes;
  boolean full;

  MemoryStore(int sectors) {
    bytes = new byte[sectors * 512];
  }

  @Override
  public long sectors() {
    return bytes.length / 512;
  }

  @Override
  public void read(long sector, byte[] into, int length) {
    System.arraycopy(bytes, (int) sector * 512, into, 0, length);
  }

  @Override
  public void write(long sector, byte[] from, int length) throws IOException {
    if (full) {
      throw new IOException("No space left on device");
    }
    writes++;
    System.arraycopy(from, 0, bytes, (int) sector * 512, length);
  }

  @Override
  public void flush() {
    flushes++;
  }

  @Override
  public void close() {}
}
