package emu.internal.cli;

import static emu.internal.cli.Launchers.emu;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options of {@code emu boot} that shape the machine, as a guest sees them. */
class MachineOptionsIT {
  /** Writes "new" to sector 0 and flushes, prints the sum of both statuses, and waits for a key. */
  private static final String WRITES_THE_DISK =
      """
      li s0, 0x10001000; li a0, 1 << 9; sw a0, 0x20(s0); li a0, 4; sw a0, 0x38(s0)
      lla a0, table; sw a0, 0x80(s0); lla a0, offered; sw a0, 0x90(s0)
      lla a0, used; sw a0, 0xa0(s0); li a0, 1; sw a0, 0x44(s0); sw zero, 0x50(s0)
      lbu a0, status; lbu a1, status + 1; add a0, a0, a1; addi a0, a0, '0'; li a7, 1; ecall
      li a7, 2; 1: ecall; bltz a0, 1b
      li a7, 8; ecall
      .data
      .balign 16
      table: .dword write; .word 528, 0x10001; .dword status; .word 1, 2
      .dword flush; .word 16, 0x30001; .dword status + 1; .word 1, 2
      write: .dword 1, 0; .ascii "new"; .zero 509
      flush: .dword 4, 0
      offered: .half 0, 2, 0, 2; .zero 8
      used: .zero 48
      status: .byte 4, 4
      """;

  @TempDir Path directory;

  @Test
  void aDiskIsLockedWhileInUseAndAFlushedWriteSurvivesSigkill() throws Exception {
    Path disk = Files.writeString(directory.resolve("disk.img"), "old");
    Path guest = assemble(WRITES_THE_DISK);
    assertEquals("0", emu("boot", guest, "--disk", disk, "--disk-snapshot").checkedOutput());
    assertEquals("old", Files.readString(disk));

    Process first =
        new ProcessBuilder(Launchers.command(Launchers.EMU, "boot", guest, "--disk", disk)).start();
    try {
      assertEquals('0', first.getInputStream().read());
      Result second = emu("boot", guest, "--disk", disk);
      assertEquals(2, second.exitCode());
      assertTrue(second.stderr().contains("in use by another emulator"), second.stderr());
    } finally {
      first.destroyForcibly();
    }
    assertEquals(128 + 9, first.waitFor());
    assertTrue(Files.readString(disk).startsWith("new"));
  }

  @Test
  void theKernelFindsItsArgumentsAndInitrd() throws IOException {
    Path initrd = Files.writeString(directory.resolve("initrd"), "Files for the kernel");
    Path guest =
        assemble(
            """
            mv s0, a1; li s1, 512; call print_text
            li s0, 0x84200000; li s1, 32; call print_text
            li a7, 8; ecall
            print_text: lb a0, (s0); li a7, 1; blez a0, 1f; ecall
            1: addi s0, s0, 1; addi s1, s1, -1; bnez s1, print_text; ret
            """);
    String console =
        emu("boot", guest, "--append", "root=/dev/vda -s", "--initrd", initrd).checkedOutput();
    assertTrue(console.contains("root=/dev/vda -s"), console);
    assertTrue(console.endsWith("Files for the kernel"), console);
  }

  @Test
  void aSeedChoosesAnInterleavingAndEitherEngineRepeatsIt() {
    String printsItsHartId =
        """
        li s0, 0x10000000; li s1, 1000; addi a0, a0, '0'
        1: sb a0, (s0); addi s1, s1, -1; bnez s1, 1b
        j .
        """;
    Path guest = CrossCompiler.in(directory).at(0x80000000L).assembleElf("race", printsItsHartId);
    String first = race(guest, 1, "interpreter");
    assertEquals(3000, first.length());
    assertEquals(first, race(guest, 1, "jit"));
    assertNotEquals(first, race(guest, 2, "jit"));
  }

  @Test
  void idleTimeIsNotSkippedInAnUnboundedRunOrOnTheHostClock() {
    Path timer = Guests.built("timer.img");
    for (Result result :
        new Result[] {
          emu("boot", timer, "--timeout", "0.5"),
          emu("boot", timer, "--timeout", "0.5", "--guest-time", "2", "--clock", "host")
        }) {
      assertEquals(124, result.exitCode(), result.stderr());
      assertEquals(0, result.stdout().lines().filter("100 ticks"::equals).count());
    }
  }

  private static String race(Path guest, int seed, String engine) {
    return emu("boot", guest, "--firmware=none", "--harts=3", "--seed", seed, "--engine", engine)
        .checkedOutput();
  }

  private Path assemble(String assembly) {
    return CrossCompiler.in(directory).assembleElf("guest", assembly);
  }
}
