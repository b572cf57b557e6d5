package emu.internal.debugger.rewind;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.debugger.rewind.Recording.End;
import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.console.InputEvent;
import java.io.Closeable;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes a recording as the run goes. The file is whole at every moment, since each write replaces
 * its last line with any new input and a new last line; so it survives the process being killed.
 */
public final class Recorder implements Closeable {
  /** How much of a silent guest's run a kill can lose. */
  private static final long SAVE_INTERVAL_NANOS = 250_000_000;

  private final Path path;
  private final String release;
  private final CRC32 checksum = new CRC32();

  // Set while the run is under way.
  private @Nullable Machine machine;
  private @Nullable RandomAccessFile file;

  private long endLineAt;
  private int inputsSaved;
  private @Nullable String failure;

  public Recorder(Path path, String release) {
    this.path = path;
    this.release = release;
  }

  /** Passes the guest's console on, once the recording holds enough to print it again. */
  public OutputStream savingBefore(OutputStream console) {
    return new FilterOutputStream(console) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        Machine running = machine;
        if (running != null) {
          // A step may be half done, so the registers mean nothing.
          save(running, "", new End(running.steps(), false, End.UNKNOWN));
        }
        out.write(bytes, offset, length);
      }
    };
  }

  /** Creates the file, for a machine that has not yet run. */
  public void begin(Machine fresh) throws SetupException {
    String header =
        RecordingFormat.header(
            release, Recording.Settings.of(fresh.config), Recording.Source.of(fresh));
    try {
      refuseToOverwriteOtherFiles();
      Files.write(path, new byte[0]);
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      failure = RecordingFormat.cause(e);
    }
    save(fresh, header, new End(0, false, End.UNKNOWN));
    reportFailure();
    fresh.console.input.startLogging();
    machine = fresh;
  }

  private void refuseToOverwriteOtherFiles() throws IOException, SetupException {
    if (!Files.exists(path)) {
      return;
    }
    byte[] magic = RecordingFormat.MAGIC.getBytes(StandardCharsets.US_ASCII);
    if (Files.isRegularFile(path)) {
      try (InputStream in = Files.newInputStream(path)) {
        byte[] start = in.readNBytes(magic.length);
        if (start.length == 0 || Arrays.equals(start, magic)) {
          return;
        }
      }
    }
    throw new SetupException(path + " exists and is not a recording; record to another name");
  }

  /** Runs the guest to its end. */
  public Stop run(RunControl control) {
    Stop ending = control.run(() -> advance(control));
    machine = null;
    save(control.machine, "", End.of(control.machine, ending));
    return ending;
  }

  private @Nullable Stop advance(RunControl control) {
    Stop stop = control.runMachine(control.limitsFor(SAVE_INTERVAL_NANOS));
    save(control.machine, "", End.of(control.machine, stop));
    return stop.reason() == Stop.Reason.PAUSED || stop.reason() == Stop.Reason.TIMEOUT
        ? null
        : stop;
  }

  private void save(Machine running, String header, End end) {
    if (file == null || failure != null) {
      return;
    }
    StringBuilder lasting = new StringBuilder(header);
    for (InputEvent event : running.console.input.logFrom(inputsSaved)) {
      lasting.append(RecordingFormat.input(event));
      inputsSaved++;
    }
    checksum.update(lasting.toString().getBytes(StandardCharsets.US_ASCII));
    byte[] bytes =
        (lasting + RecordingFormat.end(end, checksum)).getBytes(StandardCharsets.US_ASCII);
    if (endLineAt + bytes.length > RecordingFormat.MOST_BYTES) {
      failure = "it reached " + RecordingFormat.LIMIT + ", and ends there";
      return;
    }
    try {
      file.seek(endLineAt);
      file.write(bytes);
      endLineAt += lasting.length();
    } catch (IOException e) {
      failure = RecordingFormat.cause(e);
    }
  }

  /** A recording that fails does not end the run, so ask this afterwards. */
  public void reportFailure() throws SetupException {
    if (failure != null) {
      throw new SetupException("cannot record to " + path + ": " + failure);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
