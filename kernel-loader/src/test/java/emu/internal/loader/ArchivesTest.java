package emu.internal.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchivesTest {
  private static final byte[] TEXT = "text\n".getBytes(UTF_8);

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar"})
  void extractedNamesStayInsideTheFolder(String format) throws Exception {
    Map<String, byte[]> files =
        Map.of("../a", TEXT, "/b/../c", TEXT, "C:\\d\\e", TEXT, "f\ng", TEXT, "._h", TEXT);
    Path archive = Files.write(directory.resolve("archive"), Samples.archive(format, files));
    Archives.extract(archive, directory.resolve("out"));
    try (Stream<Path> all = Files.walk(directory)) {
      assertEquals(
          List.of("archive", "out/a", "out/b/c", "out/d/e", "out/f?g"),
          all.filter(Files::isRegularFile)
              .map(p -> directory.relativize(p).toString())
              .sorted()
              .toList());
    }
    assertArrayEquals(TEXT, Files.readAllBytes(directory.resolve("out/d/e")));
  }

  @Test
  void tarKeepsModesAndMakesNoLinks() throws Exception {
    Path source = Files.createDirectories(directory.resolve("lab/empty")).getParent();
    assertTrue(Files.write(source.resolve("run"), TEXT).toFile().setExecutable(true));
    Files.write(source.resolve("plain"), TEXT);
    Files.createSymbolicLink(source.resolve("link"), Path.of(".."));
    Path archive = directory.resolve("lab.tgz");
    Programs.run("tar", "-czf", archive.toString(), "-C", source.toString(), ".").checkedOutput();
    assertModesAndLinks(archive);
  }

  @Test
  void zipKeepsModesAndMakesNoLinks() throws Exception {
    Path archive = directory.resolve("lab.zip");
    Map<String, Integer> modes =
        Map.of("empty/", 040755, "run", 0100755, "plain", 0100644, "link", 0120777);
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(archive)) {
      for (String name : modes.keySet()) {
        ZipArchiveEntry entry = new ZipArchiveEntry(name);
        entry.setUnixMode(modes.get(name));
        zip.putArchiveEntry(entry);
        zip.closeArchiveEntry();
      }
    }
    assertModesAndLinks(archive);
  }

  @Test
  void otherFilesAreNotArchives() throws Exception {
    Path file = Files.write(directory.resolve("a.tar.gz"), Samples.compress("gz", TEXT));
    assertFalse(Archives.isArchive(file));
    assertFalse(Archives.isArchive(directory));
    assertThrows(BadImageException.class, () -> Archives.walk(file, (entry, contents) -> {}));
  }

  @Test
  void visitorsOwnFailureIsNotBlamedOnTheArchive() throws Exception {
    Path archive =
        Files.write(directory.resolve("a"), Samples.archive("tar.gz", Map.of("a", TEXT)));
    Archives.Visitor failing =
        (entry, contents) -> {
          throw new IOException("disk full");
        };
    assertEquals(
        "disk full",
        assertThrows(IOException.class, () -> Archives.walk(archive, failing)).getMessage());
  }

  private void assertModesAndLinks(Path archive) throws Exception {
    Path out = directory.resolve("out");
    assertTrue(Archives.isArchive(archive));
    assertEquals(
        List.of(new Archives.Entry("link", Archives.Kind.LINK, true)),
        Archives.extract(archive, out));
    assertTrue(Files.isExecutable(out.resolve("run")));
    assertFalse(Files.isExecutable(out.resolve("plain")));
    assertTrue(Files.isDirectory(out.resolve("empty")));
    assertFalse(Files.isSymbolicLink(out.resolve("link")));
  }
}
