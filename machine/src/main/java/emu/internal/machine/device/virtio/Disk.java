package emu.internal.machine.device.virtio;

import emu.internal.mmu.Restorable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** A raw disk image. Its size is rounded up to whole sectors, with zeros. */
public final class Disk implements Closeable, Restorable {
  static final int SECTOR_BYTES = 512;

  /** What becomes of the guest's writes. */
  public enum Mode {
    /** They reach the file before they are acknowledged. The file is locked. */
    WRITE_THROUGH,
    /** They are kept in memory until the disk is closed. */
    SNAPSHOT,
    /** They fail. */
    READ_ONLY
  }

  private final boolean readOnly;
  private SectorStore store;

  Disk(SectorStore store, boolean readOnly) {
    this.store = store;
    this.readOnly = readOnly;
  }

  /** Opens an existing image. The message of any exception is fit to show to the user. */
  public static Disk open(Path path, Mode mode) throws IOException {
    SectorStore file = ImageFile.open(path, mode == Mode.WRITE_THROUGH);
    return new Disk(mode == Mode.SNAPSHOT ? new Overlay(file) : file, mode == Mode.READ_ONLY);
  }

  /** Going back changes what the guest reads, not the file: see {@link DiskHistory}. */
  @Override
  public Runnable checkpoint() {
    DiskHistory history = store instanceof DiskHistory begun ? begun : new DiskHistory(store);
    store = history;
    return history.checkpoint();
  }

  /** A checkpoint keeps alive as many bytes as this has grown by since it was taken. */
  public long historyPosition() {
    return store instanceof DiskHistory history ? history.position() : 0;
  }

  @Override
  public void close() throws IOException {
    store.close();
  }

  boolean isReadOnly() {
    return readOnly;
  }

  long sectors() {
    return store.sectors();
  }

  void read(long sector, byte[] into, int length) throws IOException {
    store.read(sector, into, length);
  }

  void write(long sector, byte[] from, int length) throws IOException {
    store.write(sector, from, length);
  }

  void flush() throws IOException {
    store.flush();
  }
}
