package emu.internal.loader;

import static emu.internal.loader.Samples.HIGH_ADDRESS;
import static emu.internal.loader.Samples.RAM_BASE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandInTest {
  @TempDir Path directory;
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar", "tar.gz", "tar.bz2", "tar.xz"})
  void theOneKernelIsFoundAmongTheRest(String format) throws Exception {
    addLab("lab2", 1);
    byte[] object = files.get("lab2/bin/kernel").clone();
    Samples.edit(object).putShort(16, (short) 1);
    Path user = Samples.program(directory, "user", 0x80_0020, 2);
    files.put("lab2/obj/init.o", object);
    files.put("lab2/obj/hello.out", Files.readAllBytes(user));
    files.put("lab2/user/initcode", Files.readAllBytes(Samples.imageOf(user)));
    files.put("lab2/bin/swap.img", new byte[4096]);
    files.put("lab2/bin/sfs.img", new byte[] {0x2a, (byte) 0xbe, (byte) 0x8d, 0x2f, 0, 0});
    files.put("lab2/Makefile", "all:\n".getBytes(UTF_8));
    files.put("lab2/report.docx", "PK\3\4 broken".getBytes(UTF_8));
    files.put("__MACOSX/lab2/bin/._ucore.img", files.get("lab2/bin/ucore.img"));
    Path archive = pack(format);
    KernelImage image = Samples.load(archive);
    assertEquals(archive + "/lab2/bin/ucore.img", image.name());
    assertArrayEquals(files.get("lab2/bin/ucore.img"), image.segments().get(0).data());
    assertEquals(HIGH_ADDRESS, image.symbols().find("start").address());
  }

  @Test
  void severalKernelsAreListedAndOneCanBePicked() throws Exception {
    addLab("os/lab1", 1);
    addLab("os/lab2", 2);
    Path archive = pack("zip");
    Samples.assertRefused(
        archive, "2 kernels: os/lab1/bin/ucore.img, os/lab2/bin/ucore.img; pick one with --member");
    for (String member : List.of("os/lab2/bin/ucore.img", "./lab2/bin/ucore.img", "lab2")) {
      KernelImage image = ImageLoader.load(Samples.request(archive, member, null));
      assertArrayEquals(files.get("os/lab2/bin/ucore.img"), image.segments().get(0).data());
      assertFalse(image.symbols().isEmpty(), member);
    }
    assertTrue(ImageLoader.load(Samples.request(archive, "lab1/bin/kernel", null)).isElf());
    Samples.assertRefused(Samples.request(archive, "ucore.img", null), "2 kernels");
    Samples.assertRefused(Samples.request(archive, "lab3", null), "no kernel named lab3");
  }

  @Test
  void imageAndAStaleElfAreTwoKernels() throws Exception {
    addLab("lab", 1);
    files.put("lab/bin/kernel", Files.readAllBytes(Samples.program(directory, "k", RAM_BASE, 2)));
    Samples.assertRefused(pack("tar"), "2 kernels");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar"})
  void chineseNamesAreReadInEitherEncoding(String format) throws Exception {
    addLab("实验二", 1);
    for (Charset names : List.of(UTF_8, Charset.forName("GBK"))) {
      assertEquals(
          "input/实验二/bin/ucore.img", Samples.load(Samples.archive(format, files, names)).name());
    }
  }

  @Test
  void archivesInsideAreOpened() throws Exception {
    addLab("lab", 1);
    files.put("lab/bin/ucore.img.gz", Samples.compress("gz", files.remove("lab/bin/ucore.img")));
    byte[] outer = Samples.archive("tar.gz", Map.of("code.zip", Samples.archive("zip", files)));
    KernelImage image = Samples.load(outer);
    assertEquals("input/code.zip/lab/bin/ucore.img.gz", image.name());
    assertFalse(image.symbols().isEmpty());
  }

  @Test
  void archiveWithNoKernelSaysWhy() throws Exception {
    files.put("init.c", "int x;\n".getBytes(UTF_8));
    Samples.assertRefused(pack("zip"), "no built RISC-V kernel");
    Samples.assertRefused(Samples.request(pack("zip"), "init.c", null), "text file");
    files.put("bin/ucore.img", "version https://git-lfs.github.com/spec/v1\n".getBytes(UTF_8));
    Samples.assertRefused(pack("zip"), "bin/ucore.img: this is a Git LFS pointer");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar", "tar.gz", "tar.bz2", "tar.xz"})
  void truncatedArchiveIsRefusedWhereverItIsCut(String format) throws Exception {
    addLab("lab", 1);
    byte[] whole = Samples.archive(format, files);
    // A tar is whole once it has the first of its two blocks of zeroes.
    int end = format.equals("tar") ? whole.length - 512 : whole.length;
    for (int length = end - 1; length > 300; length -= format.equals("tar") ? 511 : 37) {
      Samples.assertRefused(
          Files.write(directory.resolve("cut"), Arrays.copyOf(whole, length)), "truncated");
    }
  }

  @Test
  void zipWithAWrongChecksumOrAPasswordIsRefused() throws Exception {
    files.put("k.img", new byte[] {0x6f, 0, 0, 0});
    byte[] zip = Samples.archive("zip", files);
    int listing = new String(zip, ISO_8859_1).indexOf("PK\1\2");
    zip[listing + 16] ^= 1;
    Samples.assertRefused(Files.write(directory.resolve("bad"), zip), "damaged");
    zip[listing + 8] |= 1;
    Samples.assertRefused(Files.write(directory.resolve("bad"), zip), "password");
  }

  private void addLab(String folder, int number) throws IOException {
    Path elf = Samples.program(directory, "k", HIGH_ADDRESS, number);
    files.put(folder + "/bin/kernel", Files.readAllBytes(elf));
    files.put(folder + "/bin/ucore.img", Files.readAllBytes(Samples.imageOf(elf)));
  }

  private Path pack(String format) throws IOException {
    return Files.write(directory.resolve("hand-in"), Samples.archive(format, files));
  }
}
