package emu.internal.guests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrebuiltKernelsTest {
  private static final String STALE = "prebuilt/ is stale; run make prebuilt in test-images";

  @Test
  void wereBuiltFromTodaysSources() throws IOException {
    String name = "lab2-sources.txt";
    assertEquals(Files.readString(Guests.built(name)), Files.readString(prebuilt(name)), STALE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"first-fit", "best-fit", "buddy", "slub"})
  void holdTheBytesThatTheirCompilerBuilds(String name, @TempDir Path directory)
      throws IOException {
    Path elf = prebuilt(name + ".elf");
    Path image = CrossCompiler.in(directory).imageOf(elf);
    assertEquals(-1, Files.mismatch(image, prebuilt(name + ".img")), STALE);

    // Another version of GCC builds other bytes from the same sources.
    Path fresh = Guests.built(name + ".elf");
    if (compilerOf(fresh).equals(compilerOf(elf))) {
      assertEquals(-1, Files.mismatch(fresh, elf), STALE);
    }
  }

  private static String compilerOf(Path elf) {
    return Programs.run("riscv64-unknown-elf-readelf", "-p", ".comment", elf.toString())
        .checkedOutput();
  }

  private static Path prebuilt(String fileName) {
    return Guests.root().resolve("test-images/prebuilt").resolve(fileName);
  }
}
