package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The launchers on a real terminal. */
class TerminalIT {
  private static final String CTRL_A = "\1";
  private static final String EMU = "emu boot";
  private static final String QEMU = "qemu-system-riscv64 -nographic -kernel";

  @TempDir Path folder;
  private PseudoTerminal terminal;

  /** Boots the shell guest, and then does whatever follows on the command line. */
  private void boot(String launcher, String rest) throws IOException {
    String script =
        """
        before=$(stty -g)
        %s "$GUESTS/shell.elf" %s
        echo "exit $?."
        read -r _
        [ "$(stty -g)" = "$before" ] && echo "the terminal is as it was"
        """;
    terminal = new PseudoTerminal(folder, script.formatted(launcher, rest));
  }

  private void awaitPrompt() throws Exception {
    terminal.expect("$ ");
    terminal.awaitRaw(true);
  }

  private void expectExit(int code) throws Exception {
    terminal.expect("exit " + code + ".");
    terminal.awaitRaw(false);
    terminal.type("\n");
    terminal.expect("the terminal is as it was");
  }

  @AfterEach
  void hangUp() {
    terminal.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {EMU, QEMU})
  void keysReachTheGuestOrTheMonitorUntilCtrlAX(String launcher) throws Exception {
    boot(launcher, "");
    awaitPrompt();
    terminal.type("echo a\3" + CTRL_A + CTRL_A + "z");
    terminal.expect("echo a\3\1z");
    terminal.type(CTRL_A + "h");
    terminal.expect("Ctrl-A X       quit");
    terminal.type(CTRL_A + "c" + "info regx\177isters\r");
    terminal.expect("hart 0, S-mode");
    terminal.expect("(emu) ");
    terminal.type(CTRL_A + "c" + "\r");
    terminal.expect("\na\3\1z");
    terminal.type(CTRL_A + "x");
    expectExit(0);
  }

  @Test
  void theMonitorCanQuitWhileWaitingForGdb() throws Exception {
    boot(EMU, "--gdb 0 --wait");
    terminal.expect("listening for GDB: target remote localhost:");
    terminal.awaitRaw(true);
    terminal.type(CTRL_A + "c" + "info harts\r");
    terminal.expect("at 0x1000");
    terminal.type("quit\r");
    expectExit(0);
  }

  @ParameterizedTest
  @CsvSource({EMU + ",TERM,143", QEMU + ",TERM,0", EMU + ",KILL,137"})
  void aSignalLeavesTheTerminalAsItWas(String launcher, String signal, int code) throws Exception {
    // Job control is off, since with it the shell mends the terminal after a job that was killed.
    boot("set +m; sh -c 'echo $$ >pid; exec \"$@\"' sh " + launcher, "");
    awaitPrompt();
    String pid = Files.readString(folder.resolve("pid")).strip();
    Programs.run("sh", "-c", "kill -" + signal + " " + pid).checkedOutput();
    expectExit(code);
  }

  @Test
  void aBackgroundJobLeavesTheTerminalAloneUntilItIsBroughtForward() throws Exception {
    boot(EMU, "& read -r line; echo \"the shell got $line.\"; jobs; read -r _; fg");
    terminal.expect("$ ");
    terminal.type("mine\n");
    terminal.expect("the shell got mine.");
    terminal.expect("Running");
    assertFalse(terminal.isRaw());
    terminal.type("\n");
    terminal.awaitRaw(true);
    terminal.type("exit\r");
    expectExit(0);
  }

  @Test
  void aRunTypedByHandIsReplayed() throws Exception {
    boot(EMU, "--record run.rec");
    awaitPrompt();
    terminal.type("echo on");
    terminal.expect("echo on");
    terminal.type("x\177e\r");
    terminal.expect("\none");
    terminal.expect("$ ");
    terminal.type(CTRL_A + "x");
    expectExit(0);
    Programs.Result replay =
        Launchers.emu("boot", Guests.built("shell.elf"), "--replay", folder.resolve("run.rec"));
    assertEquals("$ echo onx\b \be\r\none\r\n$ ", replay.checkedOutput());
    assertTrue(replay.stderr().contains("the recording ends here"), replay.stderr());
  }
}
