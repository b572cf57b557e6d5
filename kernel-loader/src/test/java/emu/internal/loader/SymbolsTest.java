package emu.internal.loader;

import static emu.internal.loader.Samples.HIGH_ADDRESS;
import static emu.internal.loader.Samples.LOAD_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymbolsTest {
  private static final String PROGRAM =
      """
      .globl entry
      entry: nop
      .Lhidden: nop
      .type work, @function
      work: nop
      inner: nop
      .size work, 8
      nop
      .data
      .type table, @object
      table: .dword .Lhidden
      .size table, 8
      stack: .skip 16
      .globl CONSTANT
      .set CONSTANT, 0x80200004
      """;

  @TempDir Path directory;

  @Test
  void addressesAreNamedByWhatEnclosesThem() throws Exception {
    Symbols symbols = program();
    long table = symbols.find("table").address();
    // Often enough that the later answers come from the index.
    for (int i = 0; i < 20; i++) {
      assertEquals("entry", symbols.describe(LOAD_ADDRESS));
      assertEquals("entry+0x4", symbols.describe(LOAD_ADDRESS + 4));
      assertEquals("work+0x4", symbols.describe(LOAD_ADDRESS + 12));
      assertEquals("table+0x7", symbols.describe(table + 7));
      assertEquals("stack+0xf", symbols.describe(table + 23));
      assertNull(symbols.at(table + 24));
      assertEquals("0x801fffff", symbols.describe(LOAD_ADDRESS - 1));
      assertNull(symbols.at(0));
    }
  }

  @Test
  void namesAreFoundAndAssemblerMarksAreNot() throws Exception {
    Symbols symbols = program();
    assertEquals(new Symbol("work", LOAD_ADDRESS + 8, 8, true), symbols.find("work"));
    assertTrue(symbols.find("entry").function());
    assertFalse(symbols.find("table").function());
    assertEquals(LOAD_ADDRESS + 4, symbols.find("CONSTANT").address());
    assertNull(symbols.find("wor"));
    assertNull(symbols.find(""));
    assertEquals(
        List.of("entry", "CONSTANT", "work", "inner", "table", "stack"),
        symbols.all().stream().map(Symbol::name).filter(name -> !name.startsWith("_")).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"kernel", "ucore.elf", "ucore"})
  void elfBesideAnImageSuppliesItsSymbols(String name) throws Exception {
    Path elf = Samples.program(directory, "built", HIGH_ADDRESS, 1);
    Path image = Files.move(Samples.imageOf(elf), directory.resolve("ucore.img"));
    Files.move(elf, directory.resolve(name));
    KernelImage loaded = Samples.load(image);
    assertEquals(HIGH_ADDRESS, loaded.symbols().find("start").address());
    assertEquals(HIGH_ADDRESS - LOAD_ADDRESS, loaded.virtualOffset());
    assertFalse(loaded.isElf());
  }

  @Test
  void staleOrBrokenNeighboursArePassedOver() throws Exception {
    Path image = Samples.imageOf(Samples.program(directory, "k", HIGH_ADDRESS, 1));
    Samples.program(directory, "k", HIGH_ADDRESS, 2);
    Files.writeString(directory.resolve("kernel"), "\177ELF");
    assertTrue(Samples.load(image).symbols().isEmpty());
    assertEquals(0, Samples.load(image).virtualOffset());
  }

  @Test
  void namedSymbolsServeAnImageOrAStrippedElf() throws Exception {
    Path elf = Samples.kernel(directory);
    Path stripped = objcopy("--strip-all", elf, "stripped");
    Path image = Files.move(Samples.imageOf(elf), directory.resolve("other.img"));
    Path packed =
        Files.write(directory.resolve("packed"), Samples.compress("xz", Files.readAllBytes(elf)));
    assertTrue(Samples.load(stripped).symbols().isEmpty());
    for (Path file : List.of(image, stripped)) {
      for (Path symbols : List.of(elf, packed, objcopy("--only-keep-debug", elf, "debug"))) {
        KernelImage loaded = ImageLoader.load(Samples.request(file, null, symbols));
        assertEquals(
            "kern_init", loaded.symbols().describe(loaded.entry() + loaded.virtualOffset()));
        assertNotNull(loaded.debugInfo().struct("Page"));
      }
    }
  }

  @Test
  void namedSymbolsThatWillNotDoAreRefused() throws Exception {
    Path elf = Samples.program(directory, "k", HIGH_ADDRESS, 1);
    Path image = Samples.imageOf(elf);
    Path other = Samples.program(directory, "other", HIGH_ADDRESS, 2);
    Samples.assertRefused(Samples.request(image, null, other), "contents differ");
    Samples.assertRefused(Samples.request(image, null, image), "come from an ELF");
    Samples.assertRefused(Samples.request(image, null, directory.resolve("x")), "no such file");
    Samples.assertRefused(Samples.request(image, null, objcopy("-S", elf, "bare")), "no symbols");
  }

  @Test
  void damagedSymbolsAndDebugDataDoNotStopALoad() throws Exception {
    byte[] bytes = Files.readAllBytes(Samples.kernel(directory));
    String intact = Samples.load(bytes).sha256();
    for (ElfFile.Section section : new ElfFile("", bytes).sections) {
      if (!section.isAllocated()) {
        Arrays.fill(
            bytes, (int) section.offset(), (int) (section.offset() + section.size()), (byte) -1);
      }
    }
    KernelImage image = Samples.load(bytes);
    assertEquals(intact, image.sha256());
    assertTrue(image.symbols().isEmpty());
    assertNull(image.debugInfo().lineAt(HIGH_ADDRESS));
  }

  private Symbols program() throws BadImageException {
    return Samples.load(CrossCompiler.in(directory).with("-Wa,-L").assembleElf("p", PROGRAM))
        .symbols();
  }

  private Path objcopy(String option, Path elf, String name) {
    Path result = directory.resolve(name);
    Programs.run("riscv64-unknown-elf-objcopy", option, elf.toString(), result.toString())
        .checkedOutput();
    return result;
  }
}
