package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Disk.SECTOR_BYTES;

import emu.internal.mmu.Restorable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets the guest go back to earlier contents of a store, while the store stays at the latest.
 *
 * <p>Each write to the store adds a version to a list. A guest in the past reads what later writes
 * replaced, and as it repeats those writes it only moves along the list. If it writes something
 * else, because a debugger changed its course, the store is brought into line with what the guest
 * sees: half of each history would be a corrupt file system.
 *
 * <p>Links point only forwards, so versions older than the oldest checkpoint are garbage.
 */
final class DiskHistory implements SectorStore, Restorable {
  /** One sector written, and the version that this led to. */
  @SuppressWarnings("ArrayRecordComponent") // Changes are never compared, nor their arrays altered.
  private record Change(long sector, byte[] before, byte[] after, Version result) {}

  /** The store's contents at one moment. */
  private static final class Version {
    /** How many changes led here. */
    long number;

    @Nullable Change next;

    /** A later version with the same contents, from which the guest took another course. */
    @Nullable Version twin;
  }

  private final SectorStore store;
  private Version latest = new Version();
  private Version seen = latest;

  /** The guest's view of every sector in which that may differ from the store. */
  private final Map<Long, byte[]> past = new HashMap<>();

  DiskHistory(SectorStore store) {
    this.store = store;
  }

  @Override
  public Runnable checkpoint() {
    Version saved = seen;
    return () -> {
      seen = saved;
      past.clear();
      for (Change change = saved.next; change != null; change = change.result.next) {
        past.putIfAbsent(change.sector, change.before);
      }
    };
  }

  /** The bytes that were logged before the version that the guest sees. */
  long position() {
    return seen.number * 2 * SECTOR_BYTES;
  }

  @Override
  public long sectors() {
    return store.sectors();
  }

  @Override
  public void read(long sector, byte[] into, int length) throws IOException {
    store.read(sector, into, length);
    Overlay.patch(past, sector, into, length);
  }

  @Override
  public void write(long sector, byte[] from, int length) throws IOException {
    for (int at = 0; at < length; at += SECTOR_BYTES) {
      long number = sector + at / SECTOR_BYTES;
      byte[] contents = Arrays.copyOfRange(from, at, at + SECTOR_BYTES);
      if (!repeat(number, contents)) {
        if (seen != latest) {
          changeCourse();
        }
        append(number, contents);
        seen = latest;
      }
      if (seen == latest) {
        past.clear();
      }
    }
  }

  @Override
  public void flush() throws IOException {
    store.flush();
  }

  @Override
  public void close() throws IOException {
    store.close();
  }

  /** Moves forward, if the guest has made this very write from here before. */
  private boolean repeat(long sector, byte[] contents) {
    Change match = null;
    for (Version version = seen; version != null; version = version.twin) {
      Change change = version.next;
      if (change != null && change.sector == sector && Arrays.equals(change.after, contents)) {
        match = change; // The last match belongs to the most recent course.
      }
    }
    if (match == null) {
      return false;
    }
    seen = match.result;
    past.put(sector, contents);
    return true;
  }

  /** Makes the store hold what the guest sees, by writes that are themselves history. */
  private void changeCourse() throws IOException {
    Version last = seen;
    while (last.twin != null) {
      last = last.twin;
    }
    if (last != latest) {
      for (Map.Entry<Long, byte[]> sector : past.entrySet()) {
        append(sector.getKey(), sector.getValue());
      }
      last.twin = latest;
    }
    seen = latest;
    past.clear();
  }

  private void append(long sector, byte[] contents) throws IOException {
    byte[] before = new byte[SECTOR_BYTES];
    store.read(sector, before, SECTOR_BYTES);
    store.write(sector, contents, SECTOR_BYTES);
    Version result = new Version();
    result.number = latest.number + 1;
    latest.next = new Change(sector, before, contents, result);
    latest = result;
  }
}
