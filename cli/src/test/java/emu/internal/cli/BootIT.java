package emu.internal.cli;

import static emu.internal.cli.Launchers.emu;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.guests.Programs.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code emu boot}, through the real launcher. */
class BootIT {
  private static final String ENDLESS_OUTPUT = "li a7, 1; 1: li a0, '\\n'; ecall; j 1b";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"interpreter", "jit"})
  void standardOutputCarriesOnlyTheConsole(String engine) {
    Result result = emu("boot", Guests.built("hello.img"), "--stats", "--engine", engine);
    assertEquals(0, result.exitCode());
    assertEquals("Hello from S-mode.\r\npassed\r\n", result.stdout());
    assertTrue(result.stderr().contains("instructions"), result.stderr());
  }

  @Test
  void aKernelThatHaltsExitsWithZeroAndWeSayWhere() {
    Result result = emu("boot", Guests.root().resolve("test-images/prebuilt/best-fit.img"));
    assertEquals(0, result.exitCode());
    assertTrue(result.stdout().contains("check_alloc_page() succeeded!"), result.stdout());
    assertTrue(result.stderr().matches("(?s)emu: .*halted.*kern_init.*"), result.stderr());
  }

  @ParameterizedTest
  @CsvSource({
    "failure, 1, failure",
    "trap-loop, 3, fault",
    "panic, 3, panic",
    "panic-monitor, 3, panic"
  })
  void eachBadEndingHasItsCodeAndMessage(String guest, int code, String word) {
    Result result = emu("boot", Guests.built(guest + ".elf"));
    assertEquals(code, result.exitCode(), result.stderr());
    assertTrue(result.stderr().contains(word), result.stderr());
    assertFalse(result.stdout().contains("emu:"), result.stdout());
  }

  @Test
  void guestTimeEndsARunQuietlyAndTimeoutWith124() {
    Result bounded = emu("boot", Guests.built("timer.img"), "--guest-time", "20.5");
    assertEquals(0, bounded.exitCode());
    assertEquals(20, bounded.stdout().lines().filter("100 ticks"::equals).count());
    assertEquals("", bounded.stderr());
    assertEquals(124, emu("boot", Guests.built("timer.img"), "--timeout", "0.2").exitCode());
  }

  @Test
  void pipedInputIsNeverLost() {
    String input = "echo 你好\n".repeat(9000) + "exit\n";
    Result result = Launchers.emuWithInput(input, "boot", Guests.built("shell.img"));
    assertEquals(0, result.exitCode());
    assertEquals(9000, result.stdout().lines().filter("你好"::equals).count());
  }

  @Test
  void aBadImageGetsOneLineThatNamesTheCause() throws IOException {
    byte[] elf = Files.readAllBytes(Guests.built("hello.elf"));
    byte[] x86 = elf.clone();
    x86[18] = 62;
    byte[] pointer = "version https://git-lfs.github.com/spec/v1\nsize 5\n".getBytes(UTF_8);
    assertRefused("no such file", directory.resolve("absent"));
    assertRefused("directory", directory);
    assertRefused("empty", file(new byte[0]));
    assertRefused("text", file("int main() { return 0; }\n".getBytes(UTF_8)));
    assertRefused("LFS", file(pointer));
    assertRefused("x86", file(x86));
    assertRefused("truncated", file(Arrays.copyOf(elf, 200)));
  }

  @ParameterizedTest
  @CsvSource({
    "--memory, lots, 128M",
    "--memory, 1M, 4M",
    "--harts, 9, 1 to 8",
    "--guest-time, 0, above zero",
    "--timeout, soon, --timeout",
    "--clock, wall, guest or host",
    "--memroy, 1G, --memory",
    "--disk, absent.img, absent.img"
  })
  void aBadOptionGetsOneLineThatNamesTheCure(String option, String value, String cure) {
    assertRefused(cure, Guests.built("hello.img"), option, value);
  }

  @Test
  void aClosedPipeEndsTheRunQuietly() {
    assertEquals(new Result(0, "\r\n", ""), endlessOutput("| head -n 1"));
  }

  @Test
  void aFullDiskEndsTheRunWithOneLine() {
    assertOneLine("cannot write the console", endlessOutput("> /dev/full"));
  }

  private Result endlessOutput(String redirection) {
    Path guest = CrossCompiler.in(directory).assembleElf("endless", ENDLESS_OUTPUT);
    String script = "set -o pipefail; \"$0\" boot \"$1\" " + redirection;
    return Programs.run("bash", "-c", script, Launchers.EMU, guest.toString());
  }

  private Path file(byte[] contents) throws IOException {
    return Files.write(directory.resolve("kernel"), contents);
  }

  private static void assertRefused(String cause, Object... arguments) {
    assertOneLine(cause, emu(Stream.concat(Stream.of("boot"), Stream.of(arguments)).toArray()));
  }

  private static void assertOneLine(String cause, Result result) {
    assertEquals(2, result.exitCode(), result.stderr());
    assertEquals("", result.stdout());
    assertEquals(1, result.stderr().lines().count(), result.stderr());
    assertTrue(result.stderr().startsWith("emu: "), result.stderr());
    assertTrue(result.stderr().contains(cause), result.stderr());
  }
}
