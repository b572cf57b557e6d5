package emu.internal.loader.dwarf;

import static emu.internal.loader.Samples.LOAD_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Samples;
import emu.internal.loader.Symbol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DebugInfoTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-gdwarf-2",
        "-gdwarf-3 -O0",
        "-gdwarf-4 -mrelax -ffunction-sections -Wl,--gc-sections,-e,kern_init",
        "-gdwarf-5 -mrelax -ffunction-sections -Wl,--gc-sections,-e,kern_init",
        "-gdwarf-5 -gz",
        "-gdwarf-4 -flto"
      })
  void linesAndInlinedCallsAgreeWithAddr2line(String flags) throws Exception {
    Path elf = Samples.kernel(directory, flags.split(" "));
    KernelImage image = Samples.load(elf);
    List<String> command =
        new ArrayList<>(List.of("riscv64-unknown-elf-addr2line", "-fie", elf.toString()));
    StringBuilder ours = new StringBuilder();
    for (Symbol symbol : image.symbols().all()) {
      for (long offset = 0; symbol.function() && offset < symbol.size(); offset += 2) {
        command.add(Long.toHexString(symbol.address() + offset));
        for (SourceFrame frame : image.debugInfo().framesAt(symbol.address() + offset)) {
          ours.append(frame.function() + "\n" + frame.line() + "\n");
        }
      }
    }
    String theirs = Programs.run(command, "", Programs.DEFAULT_TIMEOUT).checkedOutput();
    assertTrue(theirs.contains("bump_twice"));
    assertEquals(theirs.replaceAll(" \\(discriminator.*", ""), ours.toString());
    assertNull(image.debugInfo().lineAt(4), "dropped code is left at address 0");
    assertEquals(List.of(), image.debugInfo().framesAt(4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-gdwarf-2", "-gdwarf-5", "-gdwarf64"})
  void inlinedCallsAreListedInnermostFirst(String flag) throws Exception {
    KernelImage image = Samples.load(Samples.kernel(directory, flag));
    String file = directory.resolve("sample.c").toString();
    assertEquals(
        List.of(
            new SourceFrame("bump", new SourceLine(file, lineOf("in bump */")), true),
            new SourceFrame("bump_twice", new SourceLine(file, lineOf("calls bump */")), true),
            new SourceFrame("take", new SourceLine(file, lineOf("calls bump_twice")), false)),
        image.debugInfo().framesAt(image.symbols().find("take").address()));
  }

  @Test
  void assemblyHasLines() throws Exception {
    Path elf = CrossCompiler.in(directory).assembleElf("entry", "nop\n\nnop");
    DebugInfo debug = Samples.load(elf).debugInfo();
    assertEquals(3, debug.lineAt(LOAD_ADDRESS + 4).line());
    assertNull(debug.lineAt(LOAD_ADDRESS + 8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-gdwarf-2", "-gdwarf-3", "-gdwarf-4", "-gdwarf-5", "-gdwarf64"})
  void typesAreRead(String flag) throws Exception {
    KernelImage image = Samples.load(Samples.kernel(directory, flag));
    checkStructs(image.debugInfo());
    checkVariables(image.debugInfo());
    checkFunctions(image.debugInfo());
    assertEquals(
        "give", image.debugInfo().functionAt(image.symbols().find("give").address()).name());
  }

  private static void checkStructs(DebugInfo debug) {
    Type page = debug.struct("Page");
    assertEquals(64, page.size());
    assertEquals(
        List.of(
            "ref 0 4",
            "flags 8 8",
            "order 16 1",
            "zone 16 2",
            "property 24 8",
            "weight 24 8",
            "link 32 16",
            "grid 48 15"),
        page.members().stream().map(m -> m.name() + " " + m.offset() + " " + m.size()).toList());
    assertEquals(5, page.member("zone").bitOffset());
    assertEquals(9, page.member("zone").bitSize());
    assertTrue(page.member("ref").type().isSigned());
    assertFalse(page.member("flags").type().isSigned());
    assertEquals(Type.Kind.FLOAT, page.member("weight").type().kind());
    assertEquals(8, debug.struct("list_entry_t").member("next").offset());
    assertEquals(2, debug.struct("pair_t").member("high").offset());
    assertNull(debug.struct("size_t"));
    assertNull(debug.struct("opaque"));
  }

  private static void checkVariables(DebugInfo debug) {
    assertEquals(Type.Kind.POINTER, debug.variable("pages").kind());
    assertEquals("Page", debug.variable("pages").target().name());
    assertEquals("pair_t", debug.variable("pair").name());
    assertEquals(Type.Kind.INTEGER, debug.variable("colour").kind());
    assertEquals(8, debug.variable("counter").size());
    assertEquals(0, debug.variable("handle").target().size());
    assertNull(debug.variable("scratch"), "a local");
  }

  private static void checkFunctions(DebugInfo debug) {
    Type throughPointer = debug.variable("manager").target().member("free").type().target();
    for (Type give : List.of(debug.function("give"), throughPointer)) {
      assertEquals(Type.Kind.VOID, give.target().kind());
      assertEquals(
          List.of("POINTER 8", "INTEGER 4"),
          give.parameters().stream().map(type -> type.kind() + " " + type.size()).toList());
      assertFalse(give.isVariadic());
    }
    assertEquals("Page", debug.function("take").target().target().name());
    assertTrue(debug.function("print").isVariadic());
    assertNull(debug.function("pages"));
  }

  @Test
  void declaredStructIsFoundInAnotherFile() throws Exception {
    Path other = Files.writeString(directory.resolve("other.c"), "struct opaque { long a, b; } o;");
    DebugInfo debug = Samples.load(Samples.kernel(directory, other.toString())).debugInfo();
    assertEquals(8, debug.variable("handle").target().member("b").offset());
  }

  private static int lineOf(String text) throws IOException {
    String source = Samples.source();
    return (int) source.substring(0, source.indexOf(text)).lines().count();
  }
}
