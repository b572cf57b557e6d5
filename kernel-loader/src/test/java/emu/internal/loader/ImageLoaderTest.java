package emu.internal.loader;

import static emu.internal.loader.Samples.HIGH_ADDRESS;
import static emu.internal.loader.Samples.LOAD_ADDRESS;
import static emu.internal.loader.Samples.RAM_BASE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageLoaderTest {
  @TempDir Path directory;

  @Test
  void rawImageGoesToTheLoadAddress() throws Exception {
    byte[] code = {0x6f, 0, 0, 0};
    KernelImage image = Samples.load(write(code));
    assertFalse(image.isElf());
    assertEquals(LOAD_ADDRESS, image.entry());
    assertEquals(LOAD_ADDRESS, image.segments().get(0).address());
    assertArrayEquals(code, image.segments().get(0).data());
    assertEquals(0, image.virtualOffset());
    assertTrue(image.symbols().isEmpty());
    assertTrue(image.debugInfo().isEmpty());
    String sum = Programs.run("sha256sum", image.name()).checkedOutput();
    assertEquals(sum.substring(0, 64), image.sha256());
  }

  @Test
  void elfLinkedInRamStaysThere() throws Exception {
    KernelImage image = Samples.load(Samples.program(directory, "low", RAM_BASE, 1));
    assertTrue(image.isElf());
    assertEquals(RAM_BASE, image.entry());
    assertEquals(RAM_BASE, image.segments().get(0).address());
    assertEquals(0, image.virtualOffset());
  }

  @Test
  void elfLinkedHighLandsWhereItsRawImageWould() throws Exception {
    Path elf = Samples.kernel(directory);
    KernelImage image = Samples.load(elf);
    Segment segment = image.segments().get(0);
    assertEquals(LOAD_ADDRESS, image.entry());
    assertEquals(LOAD_ADDRESS, segment.address());
    assertEquals(HIGH_ADDRESS - LOAD_ADDRESS, image.virtualOffset());
    assertArrayEquals(Files.readAllBytes(Samples.imageOf(elf)), segment.data());
    assertTrue(segment.memorySize() > segment.data().length, "the bss");
  }

  @ParameterizedTest
  @ValueSource(longs = {RAM_BASE, HIGH_ADDRESS})
  void mappedElfHeaderIsLeftOut(long address) throws Exception {
    Path elf = link("-Wl,-Ttext=0x" + Long.toHexString(address));
    assertEquals(0, new ElfFile("", Files.readAllBytes(elf)).loads.get(0).offset());
    long expected = address == RAM_BASE ? RAM_BASE : LOAD_ADDRESS;
    byte[] withoutSections = Files.readAllBytes(elf);
    Samples.edit(withoutSections).putShort(60, (short) 0);
    for (KernelImage image : List.of(Samples.load(elf), Samples.load(withoutSections))) {
      assertEquals(expected, image.entry());
      assertEquals(expected, image.segments().get(0).address());
      assertArrayEquals(new byte[] {0x6f, 0, 0, 0}, image.segments().get(0).data());
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 0x8040_0000L})
  void physicalAddressesDecideWhereAnElfGoes(long physical) throws Exception {
    Path script = directory.resolve("at.ld");
    Files.writeString(
        script, "SECTIONS { .text 0xffffffff80000000 : AT(%d) { *(.text) } }".formatted(physical));
    KernelImage image = Samples.load(link("-T" + script));
    assertEquals(physical == 0 ? LOAD_ADDRESS : physical, image.entry());
    assertEquals(0xffff_ffff_8000_0000L - image.entry(), image.virtualOffset());
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bz2", "xz"})
  void compressionIsRecognisedByContent(String format) throws Exception {
    Path elf = Samples.program(directory, "k", HIGH_ADDRESS, 1);
    for (Path plain : List.of(elf, Samples.imageOf(elf))) {
      byte[] packed = Samples.compress(format, Files.readAllBytes(plain));
      assertEquals(Samples.load(plain).sha256(), Samples.load(write(packed)).sha256());
      byte[] padded = Arrays.copyOf(packed, packed.length + 512);
      assertEquals(Samples.load(plain).sha256(), Samples.load(write(padded)).sha256());
      Samples.assertRefused(write(Arrays.copyOf(packed, packed.length - 5)), "truncated");
    }
  }

  @Test
  void whatIsNoKernelIsRefusedWithItsCause() throws Exception {
    Samples.assertRefused(directory.resolve("absent"), "no such file");
    Samples.assertRefused(directory, "directory");
    Samples.assertRefused(write(new byte[0]), "empty");
    Samples.assertRefused(write(Samples.compress("gz", new byte[0])), "empty");
    Samples.assertRefused(write(Samples.source().getBytes(UTF_8)), "text file");
    for (String charset : List.of("UTF-8", "GBK", "UTF-16")) {
      Samples.assertRefused(write("# 实验报告\n".getBytes(charset)), "text file");
    }
    Samples.assertRefused(
        write("version https://git-lfs.github.com/spec/v1\n".getBytes(UTF_8)), "Git LFS");
    Samples.assertRefused(write("Rar!\032\007\0".getBytes(UTF_8)), "RAR");
    byte[] bootSector = new byte[1024];
    Samples.edit(bootSector).putShort(0, (short) 0xfcfa).putShort(510, (short) 0xaa55);
    Samples.assertRefused(write(bootSector), "x86");
  }

  @Test
  void unsuitableElfIsRefusedWithItsCause() throws Exception {
    Samples.assertRefused(link("-march=rv32i", "-mabi=ilp32"), "32-bit");
    Samples.assertRefused(link("-c"), "object file");
    byte[] elf = Files.readAllBytes(link());
    for (int length : new int[] {4, 63, 100, elf.length / 2, elf.length - 1}) {
      Samples.assertRefused(write(Arrays.copyOf(elf, length)), "truncated");
    }
    Samples.edit(elf).putShort(18, (short) 62);
    Samples.assertRefused(write(elf), "x86-64");
  }

  @Test
  void imageMustFitInRam() throws Exception {
    long ram = LOAD_ADDRESS - RAM_BASE + 4096;
    Path exact = write(new byte[4096]);
    assertEquals(4096, ImageLoader.load(within(exact, ram)).segments().get(0).memorySize());
    Samples.assertRefused(within(write(new byte[4097]), ram), "does not fit in RAM");
    Path packed = write(Samples.compress("gz", new byte[4097]));
    Samples.assertRefused(within(packed, ram), "does not fit in RAM");
    Path bss = CrossCompiler.in(directory).assembleElf("bss", "nop\n.bss\n.skip 8192");
    Samples.assertRefused(within(bss, ram), "does not fit in RAM");
  }

  @Test
  void memberNeedsAnArchive() throws Exception {
    Samples.assertRefused(Samples.request(write(new byte[4]), "kernel", null), "not an archive");
  }

  @Test
  void blobIsReadAsItIsWithinItsBound() throws Exception {
    byte[] packed = Samples.compress("gz", new byte[5000]);
    Path file = write(packed);
    assertArrayEquals(packed, ImageLoader.readBlob(file, packed.length));
    Exception e =
        assertThrows(BadImageException.class, () -> ImageLoader.readBlob(file, packed.length - 1));
    assertTrue(e.getMessage().contains("--memory"), e.getMessage());
    assertThrows(BadImageException.class, () -> ImageLoader.readBlob(directory, 100));
  }

  @Test
  void plainBootLoadsNoLibraryAndNoLambda() throws Exception {
    Path elf = Samples.kernel(directory);
    String log =
        Programs.run(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                PlainBoot.class.getName(),
                elf.toString(),
                Samples.imageOf(elf).toString())
            .checkedOutput();
    String ours = log.substring(log.indexOf("loader.ImageLoader source"));
    assertTrue(ours.contains("loader.Symbol source"), ours);
    for (String heavy : List.of("org.apache", "org.tukaani", "$$Lambda", "FileChannel", "regex")) {
      assertFalse(ours.contains(heavy), heavy + " in\n" + ours);
    }
  }

  /** Does what a boot does, in a JVM of its own. */
  static final class PlainBoot {
    public static void main(String[] files) throws BadImageException {
      for (String file : files) {
        LoadRequest request =
            new LoadRequest(Path.of(file), null, null, LOAD_ADDRESS, RAM_BASE, 1L << 27);
        Symbols symbols = ImageLoader.load(request).symbols();
        System.out.println(symbols.describe(symbols.find("give").address() + 2));
      }
    }
  }

  private static LoadRequest within(Path file, long ramSize) {
    return new LoadRequest(file, null, null, LOAD_ADDRESS, RAM_BASE, ramSize);
  }

  /** Links with GCC's own script, unless the flags give another. */
  private Path link(String... flags) throws IOException {
    Path source =
        Files.writeString(directory.resolve("a.S"), ".globl _start\n_start: .word 0x6f\n");
    Path elf = directory.resolve("a.out");
    List<String> command = new ArrayList<>(List.of("riscv64-unknown-elf-gcc", "-nostdlib"));
    command.addAll(List.of(flags));
    command.addAll(List.of(source.toString(), "-o", elf.toString()));
    Programs.run(command, "", Programs.DEFAULT_TIMEOUT).checkedOutput();
    return elf;
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(directory.resolve("file"), bytes);
  }
}
