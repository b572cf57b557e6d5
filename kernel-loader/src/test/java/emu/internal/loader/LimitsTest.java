package emu.internal.loader;

import static emu.internal.loader.Samples.RAM_BASE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input past each limit, with 8 GiB of guest RAM. This module's tests have a 256 MB heap. */
class LimitsTest {
  private static final byte[] JUMP = {0x6f, 0, 0, 0};

  @TempDir Path directory;

  @Test
  void heapIsAsSmallAsTheLimitsPromise() {
    assertTrue(Runtime.getRuntime().maxMemory() <= 256 * Limits.MIB);
  }

  @Test
  void hugeFileIsRefusedUnread() throws Exception {
    Path file = directory.resolve("huge");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(3L << 30);
    }
    Samples.assertRefused(file, "limit of 64 MiB");
    assertThrows(BadImageException.class, () -> ImageLoader.readBlob(file, 8L << 30));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "xz"})
  void bombIsRefusedWhileItIsDecompressed(String format) throws Exception {
    Samples.assertRefused(
        repeated(format, new byte[0], new byte[Limits.MIB], 4096), "limit of 64 MiB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2"})
  void countlessTinyStreamsAreRefused(String format) throws Exception {
    Samples.assertRefused(repeated(format, JUMP, JUMP, 100_000), "compressed streams");
  }

  @Test
  void countlessXzDictionariesAreRefused() throws Exception {
    byte[] streams = new String(xz(64), ISO_8859_1).repeat(10_000).getBytes(ISO_8859_1);
    Samples.assertRefused(write(streams), "dictionaries add up");
  }

  @Test
  void streamThatYieldsNothingIsRefused() throws Exception {
    String emptyBlocks = "\0\0\0\377\377".repeat(Limits.MIB);
    byte[] gzip =
        ("\037\213\010\0\0\0\0\0\0\0" + emptyBlocks + "\3" + "\0".repeat(9)).getBytes(ISO_8859_1);
    Samples.assertRefused(write(gzip), "damaged");
  }

  @Test
  void largestImageLoads() throws Exception {
    Path file = repeated("gz", new byte[0], new byte[Limits.MIB], 64);
    assertEquals(Limits.IMAGE_BYTES, Samples.load(file).segments().get(0).memorySize());
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar.gz"})
  void tooManyEntriesAreRefused(String format) throws Exception {
    Map<String, byte[]> files = new LinkedHashMap<>();
    for (int i = 0; i <= Limits.ARCHIVE_ENTRIES; i++) {
      files.put("f" + i, new byte[0]);
    }
    Samples.assertRefused(write(Samples.archive(format, files)), "more than 20000 entries");
  }

  @Test
  void longZipDirectoryIsRefused() throws Exception {
    Map<String, byte[]> files = new LinkedHashMap<>();
    for (int i = 0; i < 100; i++) {
      files.put("n".repeat(50_000) + i, new byte[0]);
    }
    Samples.assertRefused(write(Samples.archive("zip", files)), "list of entries");
  }

  @Test
  void endlessTarNameIsRefused() throws Exception {
    byte[] header = tarHeader(TarConstants.LF_GNUTYPE_LONGNAME, 1L << 30);
    Samples.assertRefused(repeated("gz", header, new byte[Limits.MIB], 1024), "header is longer");
  }

  @Test
  void tarThatUnpacksToTooMuchIsRefused() throws Exception {
    byte[] huge = tarHeader(TarConstants.LF_NORMAL, 1L << 32);
    Samples.assertRefused(write(huge), "more than 128 MiB");
    byte[] entry = Arrays.copyOf(tarHeader(TarConstants.LF_NORMAL, Limits.MIB), 512 + Limits.MIB);
    Samples.assertRefused(repeated("gz", new byte[0], entry, 1024), "more than 128 MiB");
  }

  @Test
  void archiveOfManyLargeKernelsIsRefused() throws Exception {
    byte[] kernel = Arrays.copyOf(JUMP, 24 * Limits.MIB);
    Path zip =
        write(Samples.archive("zip", Map.of("a.img", kernel, "b.img", kernel, "c.img", kernel)));
    Samples.assertRefused(zip, "--member");
    assertEquals(zip + "/c.img", ImageLoader.load(Samples.request(zip, "c.img", null)).name());
  }

  @Test
  void deepNestingIsRefused() throws Exception {
    byte[] bytes = Samples.archive("zip", Map.of("k.img", JUMP));
    for (int depth = 1; depth < Limits.NESTING; depth++) {
      bytes = Samples.archive("zip", Map.of("z.zip", bytes));
    }
    assertArrayEquals(JUMP, Samples.load(bytes).segments().get(0).data());
    Samples.assertRefused(write(Samples.compress("gz", bytes)), "nested");
  }

  @Test
  void hugeXzDictionaryIsRefused() throws Exception {
    assertArrayEquals(JUMP, Samples.load(xz(64)).segments().get(0).data());
    Samples.assertRefused(write(xz(1024)), "dictionary");
    Samples.assertRefused(write(Samples.compress("xz", xz(64))), "dictionary");
  }

  @Test
  void elfThatRepeatsItsBytesIsRefused() throws Exception {
    Samples.assertRefused(write(elfWithSegments(Limits.ELF_SEGMENTS, 2 * Limits.MIB)), "repeat");
    Samples.assertRefused(write(elfWithSegments(Limits.ELF_SEGMENTS + 1, 4)), "64 segments");
  }

  private byte[] elfWithSegments(int count, int size) throws IOException {
    byte[] header = Files.readAllBytes(Samples.program(directory, "k", RAM_BASE, 1));
    ByteBuffer elf = Samples.edit(Arrays.copyOf(Arrays.copyOf(header, 64), 8192 + size));
    elf.putShort(56, (short) count).putShort(60, (short) 0).position(64);
    for (int i = 0; i < count; i++) {
      elf.putInt(1).putInt(5).putLong(8192).putLong(RAM_BASE).putLong(RAM_BASE);
      elf.putLong(size).putLong(size).putLong(0);
    }
    return elf.array();
  }

  /** Rewrites the block header, because a compressor would need ten times the dictionary. */
  private static byte[] xz(int dictionaryMib) throws IOException {
    byte[] bytes = Samples.compress("xz", JUMP);
    bytes[16] = (byte) (2 * (Integer.numberOfTrailingZeros(dictionaryMib) + 8));
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 12, 8);
    return Samples.edit(bytes).putInt(20, (int) checksum.getValue()).array();
  }

  private static byte[] tarHeader(byte type, long size) {
    TarArchiveEntry entry = new TarArchiveEntry("file", type);
    entry.setSize(size);
    byte[] header = new byte[512];
    entry.writeEntryHeader(header);
    return header;
  }

  /** Compressed streams may be joined, which makes a bomb without compressing all of it. */
  private Path repeated(String format, byte[] first, byte[] piece, int times) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(Samples.compress(format, first));
    byte[] packed = Samples.compress(format, piece);
    for (int i = 0; i < times; i++) {
      all.writeBytes(packed);
    }
    return write(all.toByteArray());
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(directory.resolve("file"), bytes);
  }
}
