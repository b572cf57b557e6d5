package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.Disk.SECTOR_BYTES;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sectors in a host file, unbuffered. Unlike a channel, it stays open if a thread is interrupted.
 */
final class ImageFile implements SectorStore {
  /** The locked byte lies past any data, because some systems bar readers from a locked range. */
  private static final long LOCK_POSITION = Long.MAX_VALUE - 1;

  private final Path path;
  private final RandomAccessFile file;
  private final @Nullable Closeable reservation;
  private final long sectors;

  private ImageFile(Path path, RandomAccessFile file, @Nullable Closeable reservation)
      throws IOException {
    this.path = path;
    this.file = file;
    this.reservation = reservation;
    sectors = (file.length() + SECTOR_BYTES - 1) / SECTOR_BYTES;
  }

  static ImageFile open(Path path, boolean writable) throws IOException {
    checkUsable(path, writable);
    Closeable reservation = null;
    RandomAccessFile file = null;
    try {
      reservation = writable ? reserveInThisProcess(path) : null;
      file = new RandomAccessFile(path.toFile(), writable ? "rw" : "r");
      if (writable && file.getChannel().tryLock(LOCK_POSITION, 1, false) == null) {
        throw new OverlappingFileLockException();
      }
      return new ImageFile(path, file, reservation);
    } catch (OverlappingFileLockException e) {
      closeBoth(file, reservation);
      throw new IOException(
          "disk image "
              + path
              + " is in use by another emulator; stop that one, or use a copy of the image",
          e);
    } catch (IOException e) {
      closeBoth(file, reservation);
      throw new IOException(
          "cannot open disk image "
              + path
              + " ("
              + e.getMessage()
              + "); try a copy on a local disk",
          e);
    }
  }

  @Override
  public long sectors() {
    return sectors;
  }

  @Override
  public void read(long sector, byte[] into, int length) throws IOException {
    try {
      file.seek(sector * SECTOR_BYTES);
      for (int done = 0; done < length; ) {
        int count = file.read(into, done, length - done);
        if (count < 0) {
          Arrays.fill(into, done, length, (byte) 0);
          return;
        }
        done += count;
      }
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void write(long sector, byte[] from, int length) throws IOException {
    try {
      file.seek(sector * SECTOR_BYTES);
      file.write(from, 0, length);
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      file.getFD().sync();
    } catch (IOException e) {
      throw failure("flush", e);
    }
  }

  @Override
  public void close() throws IOException {
    closeBoth(file, reservation);
  }

  private IOException failure(String action, IOException cause) {
    return new IOException(
        "cannot "
            + action
            + " disk image "
            + path
            + " ("
            + cause.getMessage()
            + "); check that the host's disk is sound and has room",
        cause);
  }

  private static void checkUsable(Path path, boolean writable) throws IOException {
    String problem;
    if (!Files.exists(path)) {
      problem = "does not exist; check the name, or build it first";
    } else if (!Files.isRegularFile(path)) {
      problem = "is not a regular file; name a raw image, such as fs.img";
    } else if (!Files.isReadable(path)) {
      problem = "is not readable; change its permissions";
    } else if (writable && !Files.isWritable(path)) {
      problem = "is not writable; change its permissions, or use it as a snapshot";
    } else {
      return;
    }
    throw new IOException("disk image " + path + " " + problem);
  }

  /**
   * POSIX drops a process's lock when the process closes <i>any</i> descriptor of the file, so a
   * second writer in this JVM must be refused before it opens the image. The JVM allows no overlap
   * among its own locks, even shared ones: a shared lock on a byte of the directory that stands for
   * the image does that, and hinders no other process.
   */
  private static @Nullable Closeable reserveInThisProcess(Path path) throws IOException {
    Path real = path.toRealPath();
    Object identity = Files.readAttributes(real, BasicFileAttributes.class).fileKey();
    if (identity == null) {
      return null; // Not a POSIX file system.
    }
    FileChannel directory = null;
    try {
      directory = FileChannel.open(Objects.requireNonNull(real.getParent()));
      directory.tryLock(Integer.toUnsignedLong(identity.hashCode()), 1, true);
      return directory;
    } catch (OverlappingFileLockException e) {
      closeBoth(directory, null);
      throw e;
    } catch (IOException e) {
      return directory; // The lock on the image itself still refuses a second writer.
    }
  }

  private static void closeBoth(@Nullable Closeable first, @Nullable Closeable second)
      throws IOException {
    try (second) {
      if (first != null) {
        first.close();
      }
    }
  }
}
