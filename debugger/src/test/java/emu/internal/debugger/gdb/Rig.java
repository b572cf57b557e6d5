package emu.internal.debugger.gdb;

import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A machine that listens for GDB on a free loopback port, and the real GDB to drive it. */
final class Rig implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 180;

  final MachineConfig config = new MachineConfig();
  final RunLimits limits = new RunLimits();
  final ByteArrayOutputStream console = new ByteArrayOutputStream();
  Machine machine;

  private Path elf;
  private GdbServer server;
  private RunControl control;
  private FutureTask<Stop> run;

  /** Builds the machine around an ELF, which GDB is given too. */
  Rig load(Path kernel) throws SetupException {
    elf = kernel;
    config.image = kernel;
    machine = Machine.create(config, console);
    return this;
  }

  Rig start() throws SetupException {
    control = new RunControl(machine, limits);
    server = GdbServer.listen(null, 0);
    run = new FutureTask<>(this::serve);
    new Thread(run, "machine").start();
    return this;
  }

  private Stop serve() {
    try (GdbServer closing = server) {
      return closing.run(control, true);
    }
  }

  Rig start(Path kernel) throws SetupException {
    return load(kernel).start();
  }

  int port() {
    return server.port();
  }

  /** Runs a whole GDB session, and returns all that it printed. */
  String gdb(String... commands) {
    return gdb(List.of(elf.toString()), commands);
  }

  String gdbWithoutElf(String... commands) {
    return gdb(List.of(), commands);
  }

  private String gdb(List<String> files, String... commands) {
    List<String> line = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" 2>&1", "sh"));
    // The guests name their sources from the top of the checkout.
    line.addAll(List.of("gdb-multiarch", "-nx", "-batch", "-cd", Guests.root().toString()));
    line.addAll(files);
    line.addAll(List.of("-ex", "set remotetimeout " + PATIENCE_SECONDS));
    line.addAll(List.of("-ex", "target remote 127.0.0.1:" + port()));
    for (String command : commands) {
      line.addAll(List.of("-ex", command));
    }
    return Programs.run(line, "", Programs.DEFAULT_TIMEOUT).stdout();
  }

  Stop awaitEnd() throws ExecutionException, InterruptedException, TimeoutException {
    return run.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  String printed() {
    return console.toString(StandardCharsets.UTF_8);
  }

  static void assertInOrder(String text, String... parts) {
    int at = 0;
    for (String part : parts) {
      at = text.indexOf(part, at);
      assertTrue(at >= 0, "no '" + part + "' in its place in:\n" + text);
      at += part.length();
    }
  }

  @Override
  public void close() throws IOException {
    if (run == null) {
      return;
    }
    control.quit();
    try {
      awaitEnd();
    } catch (ExecutionException | InterruptedException | TimeoutException e) {
      throw new AssertionError(e);
    } finally {
      machine.close();
    }
  }
}
