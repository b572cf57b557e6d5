package emu.internal.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Kernels, compressed files and archives for tests and fuzzers. */
public final class Samples {
  public static final long RAM_BASE = 0x8000_0000L;
  public static final long LOAD_ADDRESS = 0x8020_0000L;
  public static final long HIGH_ADDRESS = 0xffff_ffff_c020_0000L;

  private Samples() {}

  /** The text of sample.c. */
  public static String source() throws IOException {
    try (InputStream in = Samples.class.getResourceAsStream("/sample.c")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Builds sample.c, linked high as ucore is. */
  public static Path kernel(Path directory, String... flags) throws IOException {
    return CrossCompiler.in(directory)
        .at(HIGH_ADDRESS)
        .march("rv64imac")
        .with(flags)
        .compileElf("sample", source());
  }

  /** The same as bytes, with no padding between sections for a fuzzer to waste its time on. */
  static byte[] compactKernel(String... flags) throws IOException {
    Path directory = Guests.root().resolve("kernel-loader/target/seeds");
    List<String> all = new ArrayList<>(List.of(flags));
    all.add("-Wl,-N");
    return Files.readAllBytes(kernel(directory, all.toArray(String[]::new)));
  }

  /** A program that differs from any with another number. */
  static Path program(Path directory, String name, long address, int number) {
    return CrossCompiler.in(directory)
        .at(address)
        .assembleElf(name, ".globl start\nstart: li a0, " + number + "\nj start\n.data\n.word 5");
  }

  static Path imageOf(Path elf) {
    return CrossCompiler.in(elf.getParent()).imageOf(elf);
  }

  /** A request with 8 GiB of RAM, so that RAM is not what bounds the input. */
  static LoadRequest request(Path file, String member, Path symbols) {
    return new LoadRequest(file, member, symbols, LOAD_ADDRESS, RAM_BASE, 8L << 30);
  }

  public static KernelImage load(Path file) throws BadImageException {
    return ImageLoader.load(request(file, null, null));
  }

  static KernelImage load(byte[] bytes) throws IOException, BadImageException {
    Input input = new Input("input", new ByteArrayInputStream(bytes), null);
    return ImageLoader.load(input, request(Path.of("no-such-folder/input"), null, null));
  }

  static void assertRefused(Path file, String cause) {
    assertRefused(request(file, null, null), cause);
  }

  /** Checks for one line that names the file, the cause, and then a cure. */
  static void assertRefused(LoadRequest request, String cause) {
    String message =
        assertThrows(BadImageException.class, () -> ImageLoader.load(request)).getMessage();
    Path blamed = request.symbols() != null ? request.symbols() : request.file();
    assertTrue(message.startsWith(blamed.toString()), message);
    assertTrue(message.substring(blamed.toString().length()).contains(cause), message);
    assertTrue(message.contains("; ") && !message.contains("\n"), message);
  }

  static ByteBuffer edit(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static byte[] compress(String format, byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (format) {
          case "gz" -> new GZIPOutputStream(packed);
          case "bz2" -> new BZip2CompressorOutputStream(packed, 1);
          default -> new XZOutputStream(packed, new LZMA2Options(0));
        }) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  /** An archive of a format such as zip, tar or tar.gz. */
  static byte[] archive(String format, Map<String, byte[]> files) throws IOException {
    return archive(format, files, UTF_8);
  }

  static byte[] archive(String format, Map<String, byte[]> files, Charset names)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    List<String> paths = files.keySet().stream().sorted().toList();
    if (format.equals("zip")) {
      try (ZipOutputStream zip = new ZipOutputStream(bytes, names)) {
        for (String path : paths) {
          ZipEntry entry = new ZipEntry(path);
          entry.setTime(1L << 40);
          zip.putNextEntry(entry);
          zip.write(files.get(path));
        }
      }
      return bytes.toByteArray();
    }
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes, names.name())) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
      for (String path : paths) {
        TarArchiveEntry entry = new TarArchiveEntry(path, true);
        entry.setModTime(0);
        entry.setSize(files.get(path).length);
        tar.putArchiveEntry(entry);
        tar.write(files.get(path));
        tar.closeArchiveEntry();
      }
    }
    byte[] tar = bytes.toByteArray();
    return format.equals("tar") ? tar : compress(format.substring("tar.".length()), tar);
  }
}
