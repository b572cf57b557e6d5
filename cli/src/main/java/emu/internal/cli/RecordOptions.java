package emu.internal.cli;

import emu.internal.debugger.rewind.Recorder;
import emu.internal.debugger.rewind.Replay;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.device.virtio.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for recording a run and repeating it. */
final class RecordOptions {
  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Save the run's input, so that it can be repeated. Disks are left unchanged.")
  @Nullable String record;

  @Option(
      names = "--replay",
      paramLabel = "FILE",
      description = "Repeat a recorded run, given the same image and disks.")
  @Nullable String replay;

  /** Call once the session has its GDB settings. */
  void applyTo(Session session, MachineConfig config) throws SetupException {
    if ((record != null || replay != null) && config.hostClock) {
      throw new SetupException("a run by the host's clock cannot be repeated; drop --clock host");
    }
    if (record != null && (replay != null || session.gdb != null)) {
      throw new SetupException(
          "--record goes with neither --gdb nor --replay; record first, then use those two");
    }
    if (record != null) {
      if (config.drives.stream().anyMatch(drive -> drive.mode() == Disk.Mode.WRITE_THROUGH)) {
        Messages.say("disk writes are not saved while recording: a replay needs the same disks");
      }
      Replay.protectDisks(config);
      session.recorder = new Recorder(MachineOptions.path(record), Version.number());
    }
    if (replay != null) {
      Replay recorded = Replay.open(MachineOptions.path(replay));
      recorded.configure(config, session.limits);
      // First, so that a wrong image is refused before a trace file is overwritten.
      session.tools.add(0, new ReplayTool(recorded, session.gdb != null));
    }
  }
}
