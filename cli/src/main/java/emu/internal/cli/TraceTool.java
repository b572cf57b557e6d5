package emu.internal.cli;

import emu.internal.debugger.trace.Scope;
import emu.internal.debugger.trace.Trace;
import emu.internal.debugger.trace.TraceOutput;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** Sends a trace to standard error or a file, so that little is lost however the run ends. */
final class TraceTool implements Tool {
  /** Grading scripts end a run with SIGKILL, which leaves no time to flush. */
  private static final long FLUSH_MILLIS = 50;

  private final Set<Trace.Kind> kinds;
  private final @Nullable String scope;
  private final @Nullable String file;
  private final int last;
  private @Nullable Running running;

  private record Running(Writer writer, TraceOutput output, Timer flusher) {}

  TraceTool(Set<Trace.Kind> kinds, @Nullable String scope, @Nullable String file, int last) {
    this.kinds = kinds;
    this.scope = scope;
    this.file = file;
    this.last = last;
  }

  @Override
  public void attach(Machine machine) throws SetupException {
    Scope where = scope == null ? Scope.everywhere() : Scope.parse(scope, machine);
    Writer writer =
        file == null ? standardError(machine) : open(MachineOptions.path(file), machine.config);
    TraceOutput output = new TraceOutput(writer, last);
    running = new Running(writer, output, new Timer(true));
    TimerTask flush =
        new TimerTask() {
          @Override
          public void run() {
            output.flush();
          }
        };
    running.flusher.schedule(flush, FLUSH_MILLIS, FLUSH_MILLIS);
    Runtime.getRuntime().addShutdownHook(new Thread(output::finish));
    Trace.attach(machine, kinds, where, output);
  }

  /** On a terminal, each line belongs after what the guest has printed so far. */
  private Writer standardError(Machine machine) {
    return new OutputStreamWriter(Messages.ERR, StandardCharsets.UTF_8) {
      @Override
      public void write(String line) {
        if (last == TraceOutput.EVERYTHING) {
          machine.console.output.flush();
        }
        Messages.ERR.print(line);
      }
    };
  }

  private static Writer open(Path path, MachineConfig config) throws SetupException {
    List<@Nullable Path> inputs =
        new ArrayList<>(
            Arrays.asList(config.image, config.symbols, config.initrd, config.firmwareFile));
    config.drives.forEach(drive -> inputs.add(drive.file()));
    config.blobs.forEach(blob -> inputs.add(blob.file()));
    try {
      for (Path input : inputs) {
        if (input != null && Files.exists(path) && Files.isSameFile(path, input)) {
          throw new SetupException("the trace would overwrite " + input + "; name another file");
        }
      }
      return new BufferedWriter(
          new OutputStreamWriter(new FileOutputStream(path.toFile()), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  @Override
  public void finish(Machine machine, Stop stop) throws SetupException {
    if (running == null) {
      return;
    }
    running.flusher.cancel();
    running.output.finish();
    IOException failure = running.output.failure();
    if (failure != null) {
      throw cannotWrite(failure);
    }
    try {
      if (file != null) {
        running.writer.close();
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  private static SetupException cannotWrite(IOException cause) {
    return new SetupException(
        "cannot write the trace: " + cause.getMessage() + "; send it somewhere else");
  }
}
