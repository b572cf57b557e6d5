package emu.internal.guests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the guests on another emulator, so that they do not merely agree with ours. */
class GuestsOnQemuTest {
  @ParameterizedTest
  @ValueSource(strings = {"first-fit", "best-fit", "buddy", "slub"})
  void allocatorPassesItsOwnCheck(String name) {
    String console = runUntil(name + "-identity", "idles.", "kernel panic");
    assertTrue(console.contains(name.replace('-', '_') + "_check() succeeded!"), console);
    assertTrue(console.contains("check_alloc_page() succeeded!"), console);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hello",
        "page-fault",
        "user-mode",
        "sbi-legacy",
        "sbi-base",
        "sbi-time",
        "sbi-ipi",
        "sbi-rfence",
        "sbi-srst",
        "rule01-linux-style",
        "rule03-satp-mode",
        "rule05-code-changes",
        "rule09-legacy-calls",
        "rule11-device-tree"
      })
  void guestPasses(String name) {
    String console = run(name);
    assertTrue(console.endsWith("\npassed\r\n"), console);
  }

  @Test
  void secondHartStartsAndStops() {
    String console = run("sbi-hsm", "-smp", "2", "-accel", "tcg,thread=single");
    assertTrue(console.endsWith("ok: it stops\r\npassed\r\n"), console);
  }

  @Test
  void failedCheckIsReported() {
    // QEMU has a real TLB, which is what this guest looks for.
    String console = run("rule02-coherent-tlb");
    assertTrue(console.contains("FAILED: a changed leaf shows"), console);
    assertTrue(console.endsWith("\nfailed\r\n"), console);
  }

  @Test
  void panicEntersTheEndlessMonitor() {
    String console = runUntil("panic-monitor", "K> K> K> ");
    assertTrue(console.contains("assertion failed: references > 0"), console);
  }

  @Test
  void shellRunsCommands() {
    // Setting up the UART may discard a FIFO of keys.
    String input = "\n".repeat(32) + "echo hi there\nls\nexit\n";
    String console = Programs.run(qemu("shell"), input, Programs.DEFAULT_TIMEOUT).checkedOutput();
    assertTrue(
        console.endsWith(
            "$ echo hi there\r\nhi there\r\n$ ls\r\nls: command not found\r\n$ exit\r\n"),
        console);
  }

  @ParameterizedTest
  @ValueSource(strings = {"alloc", "calls", "chase", "bytes", "float", "syscalls"})
  void benchmarkResultDoesNotDependOnTheClock(String workload) {
    String name = "bench-" + workload + "-short";
    String result = lastLine(run(name));
    assertTrue(result.matches("result: [0-9a-f]{16}"), result);
    assertEquals(result, lastLine(run(name, "-icount", "shift=7")));
  }

  private static String lastLine(String console) {
    List<String> lines = console.lines().toList();
    return lines.get(lines.size() - 1);
  }

  private static String run(String name, String... options) {
    return Programs.run(qemu(name, options), "", Programs.DEFAULT_TIMEOUT).checkedOutput();
  }

  private static String runUntil(String name, String... endings) {
    return Programs.runUntil(
            qemu(name),
            "",
            Programs.DEFAULT_TIMEOUT,
            console -> List.of(endings).stream().anyMatch(console::contains))
        .stdout();
  }

  private static ProcessBuilder qemu(String name, String... options) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("qemu-system-riscv64", "-machine", "virt", "-nographic"));
    command.addAll(List.of("-kernel", Guests.built(name + ".img").toString()));
    command.addAll(List.of(options));
    return new ProcessBuilder(command);
  }
}
