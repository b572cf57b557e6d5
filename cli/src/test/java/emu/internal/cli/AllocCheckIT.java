package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AllocCheckIT {
  @TempDir Path folder;

  @Test
  void aSoundAllocatorExitsWithZero() {
    String report =
        Launchers.emu(
                "alloc-check",
                Guests.built("sound-pool.elf"),
                "--alloc=pool_alloc",
                "--free=pool_free",
                "--start-at=pool_ready")
            .checkedOutput();
    assertTrue(report.contains("\nsound: no fault in "), report);
  }

  @Test
  void aFaultExitsWithOneAndIsDrawn() throws IOException {
    Path page = folder.resolve("report.html");
    Programs.Result result =
        Launchers.emu("alloc-check", Guests.built("bug-small-node.elf"), "--report", page);
    assertEquals(1, result.exitCode());
    assertTrue(result.stdout().endsWith("\nfault: corruption\n"), result.stdout());
    assertTrue(Files.readString(page).contains("writes to memory that is in use"));
  }

  @Test
  void whatCannotBeCheckedExitsWithTwo() {
    Programs.Result result = Launchers.emu("alloc-check", Guests.built("hello.elf"));
    assertEquals(2, result.exitCode());
    assertEquals("", result.stdout());
    assertTrue(result.stderr().matches("emu: the kernel has neither .*\n"), result.stderr());
  }

  @Test
  void aReportNeverOverwritesAKernel() throws IOException {
    Path kernel = Files.copy(Guests.built("buddy.elf"), folder.resolve("kernel"));
    assertEquals(2, Launchers.emu("alloc-check", kernel, "--report", kernel).exitCode());
    assertEquals(-1, Files.mismatch(kernel, Guests.built("buddy.elf")));
  }
}
