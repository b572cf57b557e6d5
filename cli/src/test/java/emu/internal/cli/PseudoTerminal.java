package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** A shell script with job control on a real terminal, which script(1) provides. */
final class PseudoTerminal implements AutoCloseable {
  private static final int POLL_MILLIS = 10;

  private final Path folder;
  private final Process process;
  private int seen;

  /** The script has the launchers on its PATH, and the built guests in $GUESTS. */
  PseudoTerminal(Path folder, String script) throws IOException {
    this.folder = folder;
    Files.writeString(folder.resolve("session"), "set -m; tty >device\n" + script);
    ProcessBuilder builder = new ProcessBuilder("script", "-qfc", "bash session", "/dev/null");
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    environment.put("SHELL", "/bin/sh");
    environment.put("GUESTS", Guests.built("hello.elf").getParent().toString());
    environment.put("PATH", Guests.root().resolve("bin") + ":" + System.getenv("PATH"));
    builder.redirectErrorStream(true).redirectOutput(folder.resolve("screen").toFile());
    process = builder.start();
  }

  void type(String keys) throws IOException {
    process.getOutputStream().write(keys.getBytes(StandardCharsets.ISO_8859_1));
    process.getOutputStream().flush();
  }

  /** Waits for text to appear after the text that was last waited for. */
  void expect(String text) throws Exception {
    await("'" + text + "'", () -> screen().indexOf(text, seen) >= 0);
    seen = screen().indexOf(text, seen) + text.length();
  }

  boolean isRaw() throws IOException {
    String device = Files.readString(folder.resolve("device")).strip();
    return Programs.run("stty", "-a", "-F", device).checkedOutput().contains("-icanon");
  }

  void awaitRaw(boolean raw) throws Exception {
    await(raw ? "raw mode" : "the end of raw mode", () -> isRaw() == raw);
  }

  private void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + Programs.DEFAULT_TIMEOUT.toNanos();
    for (boolean alive = true; !condition.call(); alive = process.isAlive()) {
      assertTrue(alive && System.nanoTime() - deadline < 0, "no " + what + " in:\n" + screen());
      Thread.sleep(POLL_MILLIS);
    }
  }

  String screen() throws IOException {
    return Files.readString(folder.resolve("screen"), StandardCharsets.ISO_8859_1);
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
