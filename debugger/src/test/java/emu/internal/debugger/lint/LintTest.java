package emu.internal.debugger.lint;

import static emu.internal.debugger.crash.GuestRuns.assertSays;
import static emu.internal.debugger.crash.GuestRuns.guest;
import static emu.internal.debugger.crash.GuestRuns.image;
import static emu.internal.debugger.crash.GuestRuns.marked;
import static emu.internal.debugger.crash.GuestRuns.run;
import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.debugger.crash.GuestRuns.Outcome;
import emu.internal.guests.CrossCompiler;
import emu.internal.machine.MachineConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LintTest {
  @TempDir Path directory;

  /** Also checks that lint changes nothing. */
  private static List<String> findings(MachineConfig config) throws Exception {
    List<String> findings = new ArrayList<>();
    Outcome watched = run(config, machine -> Lint.attach(machine, findings::add));
    assertEquals(run(config), watched);
    return findings;
  }

  @Test
  void blamesEachOmissionOnceAtItsOwnLine() throws Exception {
    String[][] expected = {
      {"remap", "no sfence.vma follows the page-table change", "Run sfence.vma"},
      {"accessed", "no sfence.vma follows the page-table change", "(-A---WRV)"},
      {"switch", "no sfence.vma follows the satp write", "run sfence.vma"},
      {"code", "no fence.i follows", "Run fence.i"},
      {"mode", "an unsupported mode", "has mode 15"},
      {"reserved", "reserved bits", "Set only V"}
    };
    List<String> findings = findings(guest("lint-careless"));
    assertEquals(expected.length, findings.size(), findings::toString);
    for (int i = 0; i < expected.length; i++) {
      String line = marked("fences.c", "LINT: " + expected[i][0]);
      assertSays(findings.get(i), expected[i][1], line, expected[i][2]);
    }
  }

  @Test
  void findsTheUnmappedPcOfTheLab2Entry() throws Exception {
    List<String> findings = findings(guest("best-fit"));
    assertEquals(1, findings.size());
    assertSays(findings.get(0), "the pc is unmapped", "kern_entry (lab2/entry.S:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lint-careful", "first-fit-identity", "user-mode", "sbi-rfence", "timer"})
  void isSilentOnAGuestThatFollowsTheSpecification(String name) throws Exception {
    assertEquals(List.of(), findings(guest(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nop                                   | 1
          sfence.vma s1                         | 0
          li t0, 0x40123000; sfence.vma t0      | 0
          sfence.vma s0                         | 1
          li t0, 5; sfence.vma zero, t0         | 0
          li t0, 6; sfence.vma zero, t0         | 1
          li a0, 0; li a7, 6; ecall             | 0
          li t0, 1 << 44; csrc satp, t0         | 0
          """)
  void aFenceCountsOnlyForWhatItCovers(String fence, int count) throws Exception {
    // With ASID 5, a gigapage at 0x40000000 is used, loses W, and is stored to.
    String source =
        """
        li s0, 0x80300000; li s1, 0x40400000; li t0, 0x200000cf; sd t0, 8(s0); sd t0, 16(s0)
        la t0, done; csrw stvec, t0; li t0, 0x8000500000080300; csrw satp, t0; sfence.vma
        sd zero, (s1); li t0, 0x200000cb; sd t0, 8(s0)
        FENCE
        sd zero, (s1)
        done: li a7, 8; ecall
        """;
    Path elf = CrossCompiler.in(directory).assembleElf("fence", source.replace("FENCE", fence));
    assertEquals(count, findings(image(elf)).size());
  }
}
