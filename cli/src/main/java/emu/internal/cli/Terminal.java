package emu.internal.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Raw mode for the user's terminal.
 *
 * <p>A small shell script changes the mode, and changes it back when its input closes. That happens
 * however this process ends, so not even SIGKILL leaves the terminal raw.
 */
final class Terminal implements Runnable {
  private static final String KEEPER =
      """
      trap '' HUP INT QUIT TERM TTOU
      saved=$(stty -g <"$1") || exit
      stty -icanon -echo -isig -iexten -icrnl -ixon min 1 time 0 <"$1"
      echo
      read -r _
      stty "$saved" <"$1"
      """;

  private static final int FOREGROUND_POLL_MILLIS = 200;

  private final String device;
  private @Nullable Process keeper;
  private boolean finished;

  private Terminal(String device) {
    this.device = device;
  }

  /** The terminal on standard input, if it is one. Java 17 cannot tell, so the launcher says. */
  static @Nullable Terminal ofStandardInput() {
    String device = System.getProperty("emu.terminal", "");
    return device.isEmpty() ? null : new Terminal(device);
  }

  /** A background job that touches the terminal is stopped, so this waits for {@code fg}. */
  void makeRawWhenInForeground() throws IOException, InterruptedException {
    while (!isInForeground()) {
      Thread.sleep(FOREGROUND_POLL_MILLIS);
    }
    makeRaw();
  }

  private synchronized void makeRaw() throws IOException {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this));
    } catch (IllegalStateException alreadyExiting) {
      return;
    }
    if (!finished) {
      keeper = new ProcessBuilder("/bin/sh", "-c", KEEPER, "emu", device).start();
      keeper.getInputStream().read();
    }
  }

  synchronized void restore() {
    finished = true;
    if (keeper == null) {
      return;
    }
    try {
      keeper.getOutputStream().close();
      keeper.waitFor();
    } catch (IOException | InterruptedException e) {
      Messages.say("could not restore the terminal; type 'reset'");
    }
    keeper = null;
  }

  @Override
  public void run() {
    restore();
  }

  private static boolean isInForeground() throws IOException {
    Path stat = Path.of("/proc/self/stat");
    if (Files.exists(stat)) {
      String line = Files.readString(stat, StandardCharsets.ISO_8859_1);
      // After the command's name: state, parent, group, session, terminal, the terminal's group.
      String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
      return ownsTerminal(fields[2], fields[5]);
    }
    String pid = Long.toString(ProcessHandle.current().pid());
    Process ps = new ProcessBuilder("ps", "-o", "pgid=", "-o", "tpgid=", "-p", pid).start();
    String answer = new String(ps.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    String[] fields = answer.trim().split("\\s+", -1);
    return fields.length < 2 || ownsTerminal(fields[0], fields[1]);
  }

  /** With no controlling terminal there is no job control, and so no background. */
  private static boolean ownsTerminal(String group, String terminalGroup) {
    return group.equals(terminalGroup) || terminalGroup.equals("-1") || terminalGroup.equals("0");
  }
}
