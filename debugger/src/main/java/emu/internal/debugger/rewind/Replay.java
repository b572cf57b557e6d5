package emu.internal.debugger.rewind;

import emu.internal.debugger.rewind.Recording.End;
import emu.internal.debugger.rewind.Recording.Role;
import emu.internal.debugger.rewind.Recording.Settings;
import emu.internal.debugger.rewind.Recording.Source;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Repeats a recorded run. Use it in order: {@link #configure}, {@link #begin}, {@link #check}. */
public final class Replay {
  private final String name;
  private final Recording recording;

  Replay(String name, byte[] bytes) throws SetupException {
    this.name = name;
    try {
      recording = RecordingFormat.parse(bytes);
    } catch (SetupException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  public static Replay open(Path path) throws SetupException {
    try (InputStream in = Files.newInputStream(path)) {
      return new Replay(path.toString(), in.readNBytes(RecordingFormat.MOST_BYTES + 1));
    } catch (IOException e) {
      throw new SetupException(
          "cannot read the recording " + path + ": " + RecordingFormat.cause(e));
    }
  }

  /** The version of emu that made the recording. */
  public String release() {
    return recording.release();
  }

  /** Gives the machine the recorded settings, and the run the recorded end. */
  public void configure(MachineConfig config, RunLimits limits) throws SetupException {
    Settings given = Settings.of(config);
    config.memory = recorded("--memory", Settings::memory, given);
    config.harts = recorded("--harts", Settings::harts, given);
    config.seed = recorded("--seed", Settings::seed, given);
    config.legacyVirtio = recorded("--virtio-legacy", Settings::legacyVirtio, given);
    config.kernelArguments = recorded("--append", Settings::kernelArguments, given);
    config.firmware = recorded("--firmware", Settings::firmware, given);
    requireCount(Role.FIRMWARE, "--firmware", config.firmwareFile == null ? 0 : 1);
    requireCount(Role.INITRD, "--initrd", config.initrd == null ? 0 : 1);
    requireCount(Role.DISK, "--disk", config.drives.size());
    if ((config.firmware == MachineConfig.Firmware.FILE) != (config.firmwareFile != null)) {
      throw refusal("is damaged: it names no firmware file; get a fresh copy");
    }
    protectDisks(config);
    // A guest that ended by itself is left room to do so again.
    limits.steps = recording.end().steps() + (recording.end().byGuest() ? 1 : 0);
  }

  /** Keeps the guest's disk writes in memory, so that the files go on matching the recording. */
  public static void protectDisks(MachineConfig config) {
    config.drives.replaceAll(
        drive ->
            drive.mode() == Disk.Mode.WRITE_THROUGH
                ? new MachineConfig.Drive(drive.file(), Disk.Mode.SNAPSHOT, drive.slot())
                : drive);
  }

  private <T> T recorded(String option, Function<Settings, T> setting, Settings given)
      throws SetupException {
    T wanted = setting.apply(given);
    T was = setting.apply(recording.settings());
    if (!wanted.equals(was) && !wanted.equals(setting.apply(Settings.of(new MachineConfig())))) {
      throw refusal("was recorded with a different " + option + "; leave the option out");
    }
    return was;
  }

  private void requireCount(Role role, String option, int given) throws SetupException {
    List<String> wanted =
        recording.files().stream()
            .filter(file -> file.role() == role)
            .map(file -> option + " " + file.name())
            .toList();
    if (wanted.size() != given) {
      String options = wanted.isEmpty() ? "no " + option : String.join(" ", wanted);
      throw refusal("was recorded with " + options + "; give the same");
    }
  }

  /** Checks the machine's files, and gives it the recorded input in place of the keyboard. */
  public void begin(Machine machine) throws SetupException {
    List<Source> given = Source.of(machine);
    if (!roles(given).equals(roles(recording.files()))) {
      throw refusal("is damaged: its list of files makes no sense; get a fresh copy");
    }
    for (int i = 0; i < given.size(); i++) {
      Source was = recording.files().get(i);
      if (!was.sha256().equals(given.get(i).sha256())) {
        throw refusal(
            "was recorded with %s, but this is %s; get the very file from whoever recorded it"
                .formatted(describe(was), describe(given.get(i))));
      }
    }
    machine.console.input.replay(recording.inputs(), RunLimits.NONE);
  }

  private static List<Role> roles(List<Source> files) {
    return files.stream().map(Source::role).toList();
  }

  private static String describe(Source file) {
    return file.name() + " (SHA-256 " + file.sha256().substring(0, 12) + "...)";
  }

  /** Refuses a replay that came to an end other than the recorded one. */
  public void check(Machine machine, Stop stop) throws SetupException {
    End was = recording.end();
    End now = End.of(machine, stop);
    boolean complete = now.byGuest() || stop.reason() == Stop.Reason.STEP_LIMIT;
    boolean same =
        now.steps() == was.steps()
            && (was.state().equals(End.UNKNOWN) || was.state().equals(now.state()));
    if (complete && !same) {
      throw refusal("took another course when replayed; use emu " + release() + ", which made it");
    }
  }

  private SetupException refusal(String predicate) {
    return new SetupException(name + " " + predicate);
  }
}
