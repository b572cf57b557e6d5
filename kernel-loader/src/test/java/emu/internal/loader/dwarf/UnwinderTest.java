package emu.internal.loader.dwarf;

import static emu.internal.loader.Samples.LOAD_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import emu.internal.loader.BadImageException;
import emu.internal.loader.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnwinderTest {
  private static final int RA = 1;
  private static final int SP = 2;
  private static final int S0 = 8;

  /** Memory in which each word tells where it was read from. */
  private static final CallFrame.Memory MIRROR = address -> OptionalLong.of(~address);

  private static final Map<String, Integer> NUMBERS =
      Map.of("ra", RA, "sp", SP, "s0", S0, "s1", 9, "s2", 18, "s3", 19);

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {"-gdwarf-2", "-gdwarf-5 -O0", "-mrelax", "-g0 -fasynchronous-unwind-tables"})
  void everyRowAgreesWithReadelf(String flags) throws Exception {
    Path elf = Samples.kernel(directory, flags.split(" "));
    DebugInfo debug = Samples.load(elf).debugInfo();
    String table =
        Programs.run("riscv64-unknown-elf-readelf", "-wF", elf.toString()).checkedOutput();
    String[] columns = {};
    Map<Long, Map<String, String>> rows = new LinkedHashMap<>();
    for (String line : table.lines().toList()) {
      String[] cells = line.trim().split(" +");
      if (cells[0].equals("LOC")) {
        columns = cells;
      } else if (cells[0].startsWith("ffffffffc")) {
        Map<String, String> row = new LinkedHashMap<>();
        for (int i = 1; i < cells.length; i++) {
          row.put(columns[i], cells[i]);
        }
        rows.put(Long.parseUnsignedLong(cells[0], 16), row);
      }
    }
    assertTrue(rows.size() > 10, table);
    rows.forEach((pc, row) -> check(debug.callerOf(frameAt(pc), MIRROR), row));
  }

  private static void check(CallFrame caller, Map<String, String> row) {
    long[] before = frameAt(0).registers();
    String[] rule = row.get("CFA").split("\\+");
    long cfa = before[NUMBERS.get(rule[0])] + Long.parseLong(rule[1]);
    NUMBERS.forEach(
        (name, number) -> {
          String cell = row.getOrDefault(name, "u");
          long kept = number == SP ? cfa : before[number];
          long expected = cell.equals("u") ? kept : ~(cfa + Long.parseLong(cell.substring(1)));
          assertEquals(expected, caller.registers()[number], name + " in " + row);
        });
    assertEquals(caller.registers()[RA], caller.pc());
  }

  @Test
  void backtracePassesACallThatEndsItsFunctionAndStopsAtTheTop() throws Exception {
    DebugInfo debug =
        assemble(
            """
            top: .cfi_startproc; .cfi_undefined ra; jal middle; .cfi_endproc
            middle: .cfi_startproc
              addi sp, sp, -16; .cfi_def_cfa_offset 16
              sd ra, 8(sp); .cfi_offset ra, -8
              jal leaf; .cfi_endproc
            leaf: .cfi_startproc; j leaf; .cfi_endproc
            """);
    long[] registers = new long[32];
    registers[RA] = LOAD_ADDRESS + 16;
    registers[SP] = 0x1000;
    CallFrame.Memory stack =
        at -> at == 0x1008 ? OptionalLong.of(LOAD_ADDRESS + 4) : OptionalLong.empty();
    CallFrame middle = debug.callerOf(new CallFrame(LOAD_ADDRESS + 16, registers), stack);
    assertNotNull(middle);
    assertEquals(LOAD_ADDRESS + 15, middle.lookupAddress());
    CallFrame top = debug.callerOf(middle, stack);
    assertEquals(LOAD_ADDRESS + 4, top.pc());
    assertEquals(0x1010, top.registers()[SP]);
    assertNull(debug.callerOf(top, stack));
    assertNull(debug.callerOf(middle, at -> OptionalLong.empty()), "an unreadable stack");
    assertNull(debug.callerOf(frameAt(LOAD_ADDRESS + 20), stack), "no data for this pc");
  }

  @Test
  void rarerInstructionsAreFollowed() throws Exception {
    DebugInfo debug =
        assemble(
            """
            .cfi_startproc; .cfi_personality 0x1b, end; .cfi_lsda 0x1b, end
            .cfi_register ra, t0; .cfi_val_offset s0, -24; .cfi_offset s1, 16; .cfi_offset fs0, -8
            .skip 400; .cfi_remember_state; .cfi_same_value s1; .cfi_def_cfa s0, 32
            .skip 70000; .cfi_restore_state
            nop; .cfi_escape 0x0f, 2, 0x72, 0
            nop; end: .cfi_endproc
            """);
    long[] before = frameAt(0).registers();
    for (long offset : new long[] {0, 70400}) {
      CallFrame caller = debug.callerOf(frameAt(LOAD_ADDRESS + offset), MIRROR);
      assertEquals(before[5], caller.pc());
      assertEquals(before[SP] - 24, caller.registers()[S0]);
      assertEquals(~(before[SP] + 16), caller.registers()[9]);
    }
    long[] between = debug.callerOf(frameAt(LOAD_ADDRESS + 400), MIRROR).registers();
    assertEquals(before[S0] + 32, between[SP]);
    assertEquals(before[9], between[9]);
    assertNull(debug.callerOf(frameAt(LOAD_ADDRESS + 70404), MIRROR), "an expression");
  }

  private DebugInfo assemble(String assembly) throws BadImageException {
    return Samples.load(CrossCompiler.in(directory).assembleElf("frames", assembly)).debugInfo();
  }

  private static CallFrame frameAt(long pc) {
    long[] registers = new long[32];
    Arrays.setAll(registers, i -> 0x10000L * i);
    return new CallFrame(pc, registers);
  }
}
