package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.guests.Programs.Result;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bin/qemu-system-riscv64}, driven as course Makefiles and grading scripts drive it. */
class QemuIT {
  /** {@code boot NAME [OPTION...]} becomes the emulator, with its console in the file "console". */
  private static final String PRELUDE =
      """
      boot() {
        image=$GUESTS/$1.img; shift
        exec qemu-system-riscv64 -nographic -machine virt -nographic -bios default \\
          -device "loader,file=$image,addr=0x80200000" -serial file:console -monitor null \\
          -no-reboot "$@"
      }
      await() { until grep -qs "$1" console; do sleep 0.05; done; }
      """;

  @TempDir Path folder;

  private Result shell(String script) {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", PRELUDE + script);
    builder.directory(folder.toFile());
    builder.environment().put("GUESTS", Guests.built("hello.img").getParent().toString());
    builder.environment().put("PATH", Guests.root().resolve("bin") + ":" + System.getenv("PATH"));
    return Programs.run(builder, "", Programs.DEFAULT_TIMEOUT);
  }

  private String console() throws IOException {
    return Files.readString(folder.resolve("console"));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Test
  void helpAndVersionHaveWhatMakefilesLookFor() {
    assertEquals(0, shell("qemu-system-riscv64 -nographic -help | grep -q '^-gdb'").exitCode());
    String version = shell("qemu-system-riscv64 --version | head -n 1").checkedOutput();
    assertTrue(version.matches("QEMU emulator version 7\\.2\\..*this is emu.*\n"), version);
  }

  @Test
  void aRefusalIsOneLineAndExitCodeOne() {
    for (String options : new String[] {"-hda x", "-kernel missing", "-serial file:no/folder"}) {
      Result result = shell("qemu-system-riscv64 " + options);
      assertEquals(1, result.exitCode());
      assertEquals("", result.stdout());
      assertEquals(1, result.stderr().lines().count(), result.stderr());
    }
  }

  @Test
  void pipedInputReachesTheGuest() {
    Result result =
        shell("printf 'echo typed\\nexit\\n' | qemu-system-riscv64 -kernel \"$GUESTS/shell.elf\"");
    assertTrue(result.checkedOutput().contains("\ntyped\r\n"), result.stdout());
  }

  @Test
  void aKernelAtTheStartOfRamNeedsNoBiosOptionAndChoosesTheExitCode() {
    CrossCompiler.in(folder)
        .at(0x80000000L)
        .assembleElf("fail", "li t0, 0x100000; li t1, 42 << 16 | 0x3333; sw t1, 0(t0); 1: j 1b");
    assertEquals(42, shell("qemu-system-riscv64 -kernel fail.elf").exitCode());
  }

  @Test
  void aCrashIsExplainedAndLoggedButIsNoErrorOfTheEmulator() throws IOException {
    Result result = shell("boot trap-loop -d int -D log");
    assertEquals(0, result.exitCode());
    assertTrue(result.stderr().contains("fault"), result.stderr());
    assertTrue(Files.readString(folder.resolve("log")).contains("fault"));
  }

  @Test
  void aHaltedGuestEndsTheProcessWithItsConsoleInTheFile() throws IOException {
    assertEquals("", shell("ulimit -t 30; boot best-fit").checkedOutput());
    assertTrue(console().contains("check_alloc_page() succeeded!"), console());
  }

  /** Were idle time not skipped, this would outlast the time-out. */
  @Test
  void idleTimeIsSkippedAndCountsAgainstTheCpuLimit() throws IOException {
    Result result = shell("ulimit -t 200; boot timer");
    assertTrue(result.stderr().contains("CPU limit of 200 s"), result.stderr());
    assertEquals(200, console().lines().filter("100 ticks"::equals).count());
  }

  @Test
  void theConsoleFileSurvivesSigkill() throws IOException {
    Result result = shell("boot timer & await setup; kill -KILL $!; wait $!");
    assertEquals(128 + 9, result.exitCode());
    assertTrue(console().startsWith("++ setup timer interrupts\r\n"), console());
  }

  @Test
  void sigtermExitsWithZero() {
    assertEquals(0, shell("boot timer & await setup; kill $!; wait $!").exitCode());
  }

  /** The second round needs the port that the first has just used. */
  @Test
  void aGradingScriptStopsAtABreakpointAndThenKills() throws IOException {
    String script =
        """
        stop=$(riscv64-unknown-elf-nm "$GUESTS/panic-monitor.elf" | awk '/ readline$/ {print $1}')
        for round in 1 2; do
          (ulimit -t 30; boot panic-monitor -S -gdb tcp::PORT) &
          gdb-multiarch -batch -nx -ex 'set tcp connect-timeout 120' -ex 'set remotetimeout 120' \\
            -ex 'target remote localhost:PORT' -ex "break *0x$stop" -ex continue \\
            -ex 'shell cp console seen' | grep -c '^Breakpoint 1, '
          kill $! 2>/dev/null
          wait $!
          tail -n 1 seen
        done
        """;
    String round = "1\nWelcome to the kernel monitor.\r\n";
    Result result = shell(script.replace("PORT", Integer.toString(freePort())));
    assertEquals(round + round, result.stdout(), result.stderr());
  }

  @Test
  void theCpuLimitEndsAGuestThatNeverReachesTheBreakpoint() throws IOException {
    String script =
        """
        for guest in timer best-fit; do
          (ulimit -t 30; boot $guest -S -gdb tcp::PORT) &
          gdb-multiarch -batch -nx -ex 'set tcp connect-timeout 120' -ex 'set remotetimeout 120' \\
            -ex 'target remote localhost:PORT' -ex 'break *0x87000000' -ex continue >&2
          wait $!
          echo $? $(grep -c '100 ticks\\|check_alloc_page() succeeded' console)
        done
        """;
    Result result = shell(script.replace("PORT", Integer.toString(freePort())));
    assertEquals("0 30\n0 1\n", result.stdout(), result.stderr());
  }

  @Test
  void doctorRecognisesTheLauncherOnPath() throws IOException {
    Files.createDirectory(folder.resolve("tools"));
    Files.writeString(folder.resolve("Makefile"), "GDB := gdb-multiarch\n");
    Files.writeString(folder.resolve("tools/grade.sh"), "gdbport=" + freePort() + "\n");
    String report = shell("emu doctor").checkedOutput();
    assertTrue(report.contains("qemu-system-riscv64 is emu"), report);
    Result broken = shell("echo 'QEMU := /opt/qemu' >> Makefile; emu doctor .");
    assertEquals(1, broken.exitCode());
    assertTrue(broken.stdout().endsWith("1 problem.\n"), broken.stdout());
  }
}
