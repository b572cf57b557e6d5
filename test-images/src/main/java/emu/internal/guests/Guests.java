package emu.internal.guests;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the checkout, and the guests that its build made. */
public final class Guests {
  private Guests() {}

  /** The top of the checkout: the {@code emu.root} property, or else the working directory. */
  public static Path root() {
    return Path.of(System.getProperty("emu.root", ".")).toAbsolutePath().normalize();
  }

  /** A built guest, such as {@code best-fit.img} or {@code timer.elf}. */
  public static Path built(String fileName) {
    Path file = root().resolve("test-images/target/guests").resolve(fileName);
    if (!Files.exists(file)) {
      throw new IllegalStateException(file + " is not built; run make in test-images");
    }
    return file;
  }
}
