package emu.internal.loader.dwarf;

import static emu.internal.loader.Samples.LOAD_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import emu.internal.guests.CrossCompiler;
import emu.internal.loader.BadImageException;
import emu.internal.loader.Samples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debug data that GCC never makes: the indexed forms of other compilers, and hostile shapes. */
class WrittenOutDwarfTest {
  @TempDir Path directory;

  @Test
  void indexedStringsAddressesAndRangesAreFollowed() throws Exception {
    DebugInfo debug =
        build(
            """
            .byte 1, 0x11, 1, 0x72, 0x17, 0x73, 0x17, 0x74, 0x17, 0x11, 0x1b, 0x12, 0x0b, 0, 0
            .byte 2, 0x2e, 0, 0x03, 0x25, 0x55, 0x23, 0, 0  # A function: strx1 and rnglistx.
            """,
            """
            .byte 1; .4byte 8, 8, 12; .byte 0, 32
            .byte 2, 1, 0
            """,
            """
            .section .debug_str; .asciz "wrong", "right"
            .section .debug_str_offsets; .4byte 12, 5, 0, 6
            .section .debug_addr; .4byte 20, 0x80005; .8byte code, code + 16
            .section .debug_rnglists; .4byte 0, 0x80005, 1, 4
            .byte 3, 0, 4, 1, 1, 4, 4, 8, 0  # The first 4 bytes; then 4 to 8 from the second address.
            """);
    for (long offset = 0; offset < 32; offset += 4) {
      boolean inside = offset == 0 || offset == 20;
      assertEquals(
          inside ? List.of(new SourceFrame("right", null, false)) : List.of(),
          debug.framesAt(LOAD_ADDRESS + offset));
    }
  }

  @Test
  void circularTypesAreUnknown() throws Exception {
    DebugInfo debug =
        build(
            """
            .byte 1, 0x11, 1, 0, 0
            .byte 2, 0x16, 0, 0x03, 0x08, 0x49, 0x13, 0, 0  # A typedef.
            .byte 3, 0x13, 1, 0x03, 0x08, 0, 0  # A struct.
            .byte 4, 0x0d, 0, 0x49, 0x13, 0, 0  # An anonymous member.
            """,
            """
            .byte 1
            loop: .byte 2; .asciz "loop"; .4byte loop - unit
            nest: .byte 3; .asciz "nest"
            .rept 4; .byte 4; .4byte nest - unit; .endr
            .byte 0
            """,
            "");
    assertNull(debug.struct("loop"));
    assertEquals(List.of(), debug.struct("nest").members());
  }

  @Test
  void smallDataCannotAskForEndlessWork() throws Exception {
    // Each byte is an entry with 100,000 attributes that take no room: 10^11 in all.
    DebugInfo debug =
        build(
            """
            .byte 1, 0x11, 1, 0, 0
            .byte 2, 0x34, 0; .fill 100000, 2, 0x193f; .byte 0, 0
            """,
            ".byte 1; .fill 1000000, 1, 2",
            "");
    assertNull(debug.variable("absent"));
  }

  @Test
  void endlessLineProgramFitsInTheHeap() throws Exception {
    DebugInfo debug =
        build(
            "",
            "",
            """
            .section .debug_line
            .4byte 2f - 1f; 1: .2byte 2; .4byte 12
            .byte 1, 1, 0, 1, 1, 0, 'f', 0, 0, 0, 0, 0  # Every opcode is special; one file.
            .byte 0, 9, 2; .8byte code; .byte 1, 5, 0, 1, 1  # One sound sequence.
            .fill 20000000, 1, 2
            2:
            """);
    assertEquals(new SourceLine("f", 1), debug.lineAt(LOAD_ADDRESS), "what came before is kept");
  }

  /** Builds one version 5 unit from its abbreviations and its entries. */
  private DebugInfo build(String abbreviations, String entries, String otherSections)
      throws BadImageException {
    String assembly =
        """
        code: .skip 32
        .section .debug_abbrev
        %s
        .byte 0
        .section .debug_info
        unit: .4byte end - unit - 4; .2byte 5; .byte 1, 8; .4byte 0
        %s
        .byte 0
        end:
        %s
        """
            .formatted(abbreviations, entries, otherSections);
    return Samples.load(CrossCompiler.in(directory).with("-g0").assembleElf("written", assembly))
        .debugInfo();
  }
}
