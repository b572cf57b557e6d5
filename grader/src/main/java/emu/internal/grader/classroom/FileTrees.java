package emu.internal.grader.classroom;

import emu.internal.loader.Limits;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Copies and deletes folders, never following a link. */
final class FileTrees {
  private FileTrees() {}

  /** Copies all but version control, pipes and devices, within the limits of an archive. */
  static void copy(Path from, Path to) throws IOException {
    Files.walkFileTree(
        from,
        new SimpleFileVisitor<>() {
          private int files;
          private long bytes;

          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
              throws IOException {
            if (folder.endsWith(".git")) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            Files.createDirectories(to.resolve(from.relativize(folder)));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            bytes += attributes.size();
            if (++files > Limits.ARCHIVE_ENTRIES || bytes > Limits.SCANNED_BYTES) {
              throw new IOException(
                  "it has more than "
                      + Limits.ARCHIVE_ENTRIES
                      + " files or "
                      + (Limits.SCANNED_BYTES >> 20)
                      + " MiB; hand in only what is needed");
            }
            if (!attributes.isOther()) {
              Path target = to.resolve(from.relativize(file));
              Files.copy(
                  file, target, StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
            }
            return FileVisitResult.CONTINUE;
          }
        });
  }

  static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  static boolean isFolder(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Says whether all of it went. A build may have left folders read-only. */
  static boolean delete(Path top) {
    Deque<Path> pending = new ArrayDeque<>(List.of(top));
    try {
      while (!pending.isEmpty()) {
        Path path = pending.element();
        List<Path> inside = List.of();
        if (isFolder(path)) {
          path.toFile().setWritable(true);
          inside = children(path);
        }
        if (inside.isEmpty()) {
          Files.deleteIfExists(pending.pop());
        }
        inside.forEach(pending::push);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
