package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code emu boot} with GDB and with recordings, as docs/debugging.md shows it. */
class DebuggingIT {
  private static final String PROMPT = "(gdb) ";
  private static final Path SHELL = Guests.built("shell.elf");

  /** Takes a log file, an ELF and options for emu. GDB's commands come on standard input. */
  private static final String SESSION =
      """
      log=$1 elf=$2; shift 2
      bin/emu boot "$elf" --gdb 0 --wait "$@" >/dev/null 2>"$log" &
      until port=$(grep -so 'localhost:[0-9]*' "$log"); do kill -0 $! || exit; sleep 0.05; done
      sed "s/:1234/$port/" | gdb-multiarch -nx -q -ex 'set width 0' -ex 'set confirm off' \\
        -ex 'set remotetimeout 180' "$elf" 2>&1
      kill $! 2>/dev/null; wait
      """;

  @TempDir Path folder;

  private String gdb(String commands, Object elf, Object... options) {
    List<String> line = Launchers.command("sh", "-c", SESSION, "sh", folder.resolve("log"), elf);
    List.of(options).forEach(option -> line.add(option.toString()));
    ProcessBuilder builder = new ProcessBuilder(line).directory(Guests.root().toFile());
    return Programs.run(builder, commands, Programs.DEFAULT_TIMEOUT).stdout().replace(PROMPT, "");
  }

  /** The page's blocks of GDB output, joined into sessions. Each starts with its ELF. */
  static List<String> sessions() throws IOException {
    String page = Files.readString(Guests.root().resolve("docs/debugging.md"));
    String blocks =
        Pattern.compile("(?ms)^```gdb\n(.*?)^```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    return Pattern.compile("\\$ gdb-multiarch -q ").splitAsStream(blocks).skip(1).toList();
  }

  @ParameterizedTest(name = "session {index}")
  @MethodSource("sessions")
  void gdbPrintsWhatThePageShows(String session) {
    List<String> lines = session.lines().toList();
    String elf = lines.get(0);
    // Addresses in a guest that is built afresh depend on the compiler.
    UnaryOperator<String> steady =
        text -> elf.contains("prebuilt") ? text : text.replaceAll("0x\\p{XDigit}{8,}", "0x");
    StringBuilder commands = new StringBuilder();
    StringBuilder shown = new StringBuilder("(?s)");
    for (String line : lines.subList(1, lines.size())) {
      if (line.startsWith(PROMPT)) {
        commands.append(line.substring(PROMPT.length())).append('\n');
      } else {
        shown.append(line.equals("...") ? ".*?" : Pattern.quote(steady.apply(line) + "\n"));
      }
    }
    String said = gdb(commands + "kill\n", elf);
    assertTrue(steady.apply(said).matches(shown + ".*killed.*"), said);
  }

  @Test
  void gdbLooksBackFromTheEndOfARecording() {
    Path recording = folder.resolve("run.rec");
    Launchers.emuWithInput("echo a\nexit\n", "boot", SHELL, "--record", recording).checkedOutput();
    String commands = "target remote :1234\nc\nbreak power_off\nrc\nbt\nkill\n";
    String said = gdb(commands, SHELL, "--replay", recording);
    assertTrue(said.matches("(?s).*powered off.*Breakpoint 1, .*power_off.*guest_main.*"), said);
  }

  @Test
  void aBusyPortIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Programs.Result result = Launchers.emu("boot", SHELL, "--gdb", taken.getLocalPort());
      assertEquals(ExitCode.BAD_INPUT, result.exitCode());
      assertTrue(result.stderr().contains("port " + taken.getLocalPort() + " is in use"));
    }
  }
}
