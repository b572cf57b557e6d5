package emu.internal.cli;

import emu.internal.debugger.crash.Verdict;
import emu.internal.debugger.gdb.GdbServer;
import emu.internal.debugger.monitor.RunControl;
import emu.internal.debugger.rewind.Recorder;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of one machine from the command line, by either launcher. Set the fields, then run. */
final class Session {
  final RunLimits limits = new RunLimits();
  final List<Tool> tools = new ArrayList<>();

  /** Where the guest's console goes. */
  OutputStream console = new FileOutputStream(FileDescriptor.out);

  /** Whether standard input goes to the guest's console. */
  boolean readsInput = true;

  /** Whether Ctrl-A C opens the monitor. */
  boolean monitorOnKeyboard = true;

  /** Where to listen for GDB, if anywhere. */
  @Nullable GdbSettings gdb;

  /** What records the run, if anything. It cannot go with {@link #gdb}. */
  @Nullable Recorder recorder;

  private final MachineConfig config;
  private @Nullable RunControl running;
  private boolean quitting;

  Session(MachineConfig config) {
    this.config = config;
  }

  /** Runs the guest to its end, and tells the user how it ended. */
  Verdict run() throws SetupException {
    try (Recorder recording = recorder;
        Machine machine =
            Machine.create(config, recording == null ? console : recording.savingBefore(console))) {
      for (Tool tool : tools) {
        tool.attach(machine);
      }
      if (recording != null) {
        recording.begin(machine);
      }
      Stop stop = runWithKeyboard(machine);
      for (Tool tool : tools) {
        tool.finish(machine, stop);
      }
      IOException failure = machine.console.output.failure();
      if (failure != null && !StandardOutput.isClosedPipe(failure)) {
        throw new SetupException(
            "cannot write the console (" + failure.getMessage() + "); send it somewhere else");
      }
      Verdict verdict =
          Verdict.of(machine, stop, gdb == null && stop.reason() == Stop.Reason.PAUSED);
      if (verdict.isNews()) {
        Messages.say(verdict.summary());
        Messages.ERR.print(verdict.details());
      }
      if (recording != null) {
        recording.reportFailure();
      }
      return verdict;
    } catch (IOException e) {
      throw new SetupException(e);
    }
  }

  /** Ends the run soon, even one that has yet to start. For any thread. */
  synchronized void quit() {
    quitting = true;
    if (running != null) {
      running.quit();
    }
  }

  private synchronized RunControl takeControl(Machine machine) {
    running = new RunControl(machine, limits);
    if (quitting) {
      running.quit();
    }
    return running;
  }

  private Stop runWithKeyboard(Machine machine) throws SetupException {
    RunControl control = takeControl(machine);
    Keyboard keyboard = readsInput ? new Keyboard(control, monitorOnKeyboard) : null;
    GdbSettings settings = gdb;
    try (GdbServer server = settings == null ? null : listen(settings)) {
      if (keyboard != null) {
        keyboard.connect();
      }
      if (server != null && settings != null) {
        return server.run(control, settings.waitAtStart());
      }
      return recorder == null ? control.run(null) : recorder.run(control);
    } finally {
      if (keyboard != null) {
        keyboard.disconnect();
      }
    }
  }

  private static GdbServer listen(GdbSettings settings) throws SetupException {
    GdbServer server = GdbServer.listen(settings.host(), settings.port());
    // Grading scripts wait for GDB too, and their output should stay as it is under QEMU.
    if (settings.port() == 0 || (settings.waitAtStart() && Terminal.ofStandardInput() != null)) {
      String host = settings.host() == null ? "localhost" : settings.host();
      Messages.say("listening for GDB: target remote " + host + ":" + server.port());
    }
    return server;
  }
}
