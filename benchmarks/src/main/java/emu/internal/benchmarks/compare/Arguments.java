package emu.internal.benchmarks.compare;

import java.nio.file.Files;
import java.nio.file.Path;

/** Checks that refuse a bad argument before anything is timed. */
final class Arguments {
  private Arguments() {}

  static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalArgumentException(complaint);
    }
  }

  static Path file(Path path) {
    require(Files.isRegularFile(path), path + " is not a file; check the path");
    return path.toAbsolutePath();
  }
}
