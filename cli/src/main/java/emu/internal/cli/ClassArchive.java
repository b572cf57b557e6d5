package emu.internal.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps a class-data archive, from which Java starts emu in half the time. It is made at the end of
 * a run that had none, so the guest never waits for it and a run that is killed never starts on it.
 *
 * <p>A cache has one folder for each pair of installation and Java, in which the launcher can find
 * and judge the archive without running any program:
 *
 * <ul>
 *   <li>{@code java} and {@code jar}, links to the pair;
 *   <li>{@code classes.jsa}, the archive, which is missing if this Java cannot make one;
 *   <li>{@code key}, which describes all three. It is written last, so a newer archive is damaged.
 * </ul>
 */
final class ClassArchive {
  private static final String ARCHIVE = "classes.jsa";
  private static final String SCRATCH_PREFIX = "new-";

  private final Path java;
  private final Path lib;
  private final Path slot;

  private ClassArchive(Path cache, Path java, Path lib) {
    this.java = java;
    this.lib = lib;
    this.slot = cache.resolve(Integer.toHexString((java + "\n" + lib).hashCode()));
  }

  /** Makes the archive if the launcher named a cache, and found none there that Java would take. */
  static void makeIfMissing() {
    String cache = System.getProperty("emu.cache", "");
    boolean inUse =
        !System.getProperty("emu.archive", "").isEmpty()
            && System.getProperty("java.vm.info", "").contains("sharing");
    if (cache.isEmpty() || inUse) {
      return;
    }
    try {
      Path java = Path.of(System.getProperty("emu.java", "")).toAbsolutePath();
      Path lib = Path.of(System.getProperty("java.class.path")).resolveSibling(".").toRealPath();
      new ClassArchive(Path.of(cache).toAbsolutePath(), java, lib).update();
    } catch (IOException | InvalidPathException | UnsupportedOperationException e) {
      // Without an archive emu only starts more slowly.
    }
  }

  private void update() throws IOException {
    Files.createDirectories(slot);
    try (FileChannel lock = FileChannel.open(slot.resolve("lock"), CREATE, WRITE)) {
      Path key = slot.resolve("key");
      if (lock.tryLock() == null || (Files.exists(key) && hasText(key, describe()))) {
        return;
      }
      for (Path file : list(slot)) {
        if (!file.endsWith("lock")) {
          Files.delete(file);
        }
      }
      Files.createSymbolicLink(slot.resolve("java"), java);
      Files.createSymbolicLink(slot.resolve("jar"), lib.resolve("emu.jar"));
      make();
      Files.writeString(key, describe());
    }
    removeOrphans();
  }

  private void make() throws IOException {
    // The name is this process's own, since a dump may outlive a process that was killed.
    String scratch = SCRATCH_PREFIX + ProcessHandle.current().pid();
    Path fresh = slot.resolve(scratch + ".jsa");
    if (new ClassDump(java, lib).write(fresh, slot.resolve(scratch))) {
      // Java does not check the contents, so they must be on the disk before they have the name.
      try (FileChannel written = FileChannel.open(fresh)) {
        written.force(true);
      }
      Files.move(fresh, slot.resolve(ARCHIVE), StandardCopyOption.ATOMIC_MOVE);
    }
    Files.deleteIfExists(fresh);
  }

  /** While this stays the same, another attempt would give the same result. */
  private String describe() throws IOException {
    StringBuilder text = new StringBuilder();
    text.append(System.getProperty("java.home")).append(' ').append(Runtime.version()).append('\n');
    for (Path file : Stream.concat(list(lib).stream(), Stream.of(slot.resolve(ARCHIVE))).toList()) {
      if (Files.isRegularFile(file) && !file.endsWith("checked")) {
        text.append(file.getFileName()).append(' ').append(Files.size(file)).append(' ');
        text.append(Files.getLastModifiedTime(file)).append('\n');
      }
    }
    return text.toString();
  }

  /** Frees the archives of installations and Javas that are gone. */
  private void removeOrphans() throws IOException {
    for (Path other : list(slot.resolveSibling("."))) {
      if (isBrokenLink(other.resolve("java")) || isBrokenLink(other.resolve("jar"))) {
        for (Path file : list(other)) {
          Files.delete(file);
        }
        Files.delete(other);
      }
    }
  }

  private static boolean isBrokenLink(Path link) {
    return Files.exists(link, LinkOption.NOFOLLOW_LINKS) && Files.notExists(link);
  }

  private static boolean hasText(Path file, String text) throws IOException {
    return text.equals(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
  }

  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
