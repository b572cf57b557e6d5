package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Crash reports, lint and traces, through the launchers. */
class TraceIT {
  private static final Path BROKEN = Guests.built("broken-past-ram.img");

  @TempDir Path directory;

  @Test
  void lintTraceAndReportGoToStandardErrorAlone() {
    Programs.Result watched =
        Launchers.emu("boot", BROKEN, "--lint", "--trace", "insns", "--trace-last", 1);
    assertEquals(ExitCode.CRASH, watched.exitCode());
    assertEquals(Launchers.emu("boot", BROKEN).stdout(), watched.stdout());
    String pattern = "(?s)emu: lint: .* insn .* sd zero,.*emu: store access fault.*Backtrace.*";
    assertTrue(watched.stderr().matches(pattern), watched.stderr());
  }

  @Test
  void qemusLogItemsGoToItsLogFile() throws Exception {
    Path log = directory.resolve("qemu.log");
    String items = "int,in_asm,mmu,guest_errors";
    Programs.Result result =
        Programs.run(
            Launchers.command(
                Launchers.QEMU,
                "-M",
                "virt",
                "-nographic",
                "-kernel",
                BROKEN,
                "-d",
                items,
                "-D",
                log),
            "",
            Programs.DEFAULT_TIMEOUT);
    assertTrue(result.stderr().contains("past the end of RAM"), result.stderr());
    String text = Files.readString(log);
    for (String kind : new String[] {" S trap ", " S sbi ", " S insn ", " S mmu ", " S error "}) {
      assertTrue(text.contains(kind), kind);
    }
  }

  @Test
  void aFailedGradeShowsTheCrashOrTheHang() throws Exception {
    String run =
        "[[run]]\nname = '%s'\nimage = '%s'\nguest_time = 0.6\ncheck = [{ name = 'c', expect = 'never' }]\n";
    Path checks = directory.resolve("grade.toml");
    Files.writeString(
        checks,
        run.formatted("crash", BROKEN)
            + run.formatted("hang", Guests.built("broken-held-lock.img")));
    String report = Launchers.emu("grade", checks).stdout();
    String pattern =
        "(?s).*past the end of RAM.*past_ram.c:.*timer interrupt waiting.*held_lock.c:.*";
    assertTrue(report.matches(pattern), report);
  }

  @Test
  void aCleanBootLoadsNothingThatWritesReports() throws Exception {
    Path log = directory.resolve("classes.log");
    ProcessBuilder builder =
        new ProcessBuilder(Launchers.command(Launchers.EMU, "boot", Guests.built("best-fit.img")));
    builder.environment().put("EMU_JAVA_OPTS", "-Xlog:class+load:file=" + log);
    Programs.run(builder, "", Programs.DEFAULT_TIMEOUT).checkedOutput();
    String loaded = Files.readString(log);
    assertTrue(loaded.contains("crash.Verdict"), loaded);
    for (String name :
        new String[] {
          "Inquest", "Backtrace", "Disassembler", "DebugInfo", ".lint.", "debugger.trace."
        }) {
      assertFalse(loaded.contains(name), name);
    }
  }

  @Test
  void aTraceNeverOverwritesTheImage() throws Exception {
    Path image = Files.copy(BROKEN, directory.resolve("kernel.img"));
    Programs.Result result = Launchers.emu("boot", image, "--trace", "sbi", "--trace-file", image);
    assertEquals(ExitCode.BAD_INPUT, result.exitCode());
    assertEquals(-1, Files.mismatch(BROKEN, image));
  }

  @ParameterizedTest
  @CsvSource({
    "--trace=trap, --stats, has no 'trap'",
    "--trace-last=5, --stats, say what to trace",
    "--trace=sbi, --trace-last=0, from 1 to",
    "--trace=sbi, --trace-file=/, cannot write the trace"
  })
  void badOptionsGetOneLine(String first, String second, String message) {
    Programs.Result result = Launchers.emu("boot", BROKEN, first, second);
    assertEquals(ExitCode.BAD_INPUT, result.exitCode());
    assertEquals(1, result.stderr().lines().count());
    assertTrue(result.stderr().contains(message), result.stderr());
  }
}
