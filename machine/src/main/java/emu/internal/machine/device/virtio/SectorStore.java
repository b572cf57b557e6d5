package emu.internal.machine.device.virtio;

import java.io.Closeable;
import java.io.IOException;

/** Where a disk's contents are. Lengths are in bytes, and cover whole sectors that exist. */
interface SectorStore extends Closeable {
  long sectors();

  void read(long sector, byte[] into, int length) throws IOException;

  void write(long sector, byte[] from, int length) throws IOException;

  /** Makes what has been written survive a failure of the host. */
  void flush() throws IOException;
}
