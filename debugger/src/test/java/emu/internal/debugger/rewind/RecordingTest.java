package emu.internal.debugger.rewind;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.guests.Guests;
import emu.internal.guests.Mutations;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingTest {
  private static final Path FOLDER =
      Guests.root().resolve("debugger/src/test/resources/recordings");
  static final Path ECHO = FOLDER.resolve("echo.img");

  /**
   * Made in its folder by {@code printf 'one\ntwo.\n' | emu boot echo.img --record version-1.rec}.
   * A change to the lengths of turns or to how idle loops are found can spoil it, and with it the
   * recordings that users hold. Make it again only if that is meant.
   */
  static final Path FIXTURE = FOLDER.resolve("version-1.rec");

  @TempDir Path folder;

  private record Run(Stop.Reason reason, long cycles, String printed) {}

  private static MachineConfig config(Path image) {
    MachineConfig config = new MachineConfig();
    config.image = image;
    return config;
  }

  private Path file() {
    return folder.resolve("run.rec");
  }

  private Run record(MachineConfig config, String typed, OutputStream alsoTo) throws Exception {
    RunLimits limits = new RunLimits();
    limits.cycles = Clock.cyclesIn(1.5);
    try (Recorder recorder = new Recorder(file(), "test");
        Machine machine = Machine.create(config, recorder.savingBefore(alsoTo))) {
      recorder.begin(machine);
      machine.console.input.host.offer(typed.getBytes(StandardCharsets.UTF_8), 0, typed.length());
      Stop stop = recorder.run(new RunControl(machine, limits));
      recorder.reportFailure();
      return new Run(stop.reason(), machine.clock.cycles(), "");
    }
  }

  private Run record(MachineConfig config, String typed) throws Exception {
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    Run run = record(config, typed, console);
    return new Run(run.reason, run.cycles, console.toString(StandardCharsets.UTF_8));
  }

  private static Run replay(Path file, MachineConfig config) throws Exception {
    Replay replay = Replay.open(file);
    RunLimits limits = new RunLimits();
    replay.configure(config, limits);
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    try (Machine machine = Machine.create(config, console)) {
      replay.begin(machine);
      machine.console.input.host.offer(new byte[] {'?'}, 0, 1);
      Stop stop = machine.run(limits);
      replay.check(machine, stop);
      return new Run(
          stop.reason(), machine.clock.cycles(), console.toString(StandardCharsets.UTF_8));
    }
  }

  private void assertRefused(String why, MachineConfig config) {
    String message = assertThrows(SetupException.class, () -> replay(file(), config)).getMessage();
    assertTrue(message.contains(why) && message.contains("run.rec"), message);
  }

  @Test
  void versionOneStillOpensAndReplays() throws Exception {
    Run run = replay(FIXTURE, config(ECHO));
    assertEquals(Stop.Reason.POWER_OFF, run.reason);
    assertEquals("one\r\ntwo.", run.printed);
  }

  @Test
  void aReplayEndsAsTheGuestDid() throws Exception {
    for (String guest : List.of("shell", "panic-monitor", "trap-loop", "failure")) {
      Path image = Guests.built(guest + ".elf");
      assertEquals(record(config(image), "echo a\nhelp\n"), replay(file(), config(image)), guest);
    }
  }

  @Test
  void aReplayStopsWhereTheRunWasStopped() throws Exception {
    Path image = Guests.built("timer.elf");
    Run recorded = record(config(image), "");
    Run replayed = replay(file(), config(image));
    assertEquals(Stop.Reason.STEP_LIMIT, replayed.reason);
    assertEquals(recorded.printed, replayed.printed);
  }

  @Test
  void holdsTheMachinesSettings() throws Exception {
    Path image = Guests.built("sbi-hsm.elf");
    MachineConfig made = config(image);
    made.harts = 2;
    made.seed = -3;
    made.memory = 64 << 20;
    made.legacyVirtio = true;
    made.kernelArguments = "a b\n%é";
    MachineConfig plain = config(image);
    assertEquals(record(made, ""), replay(file(), plain));
    assertEquals(Recording.Settings.of(made), Recording.Settings.of(plain));
    plain.harts = 3;
    assertRefused("a different --harts", plain);
  }

  @Test
  void theFileCanRepeatWhateverHasBeenPrinted() throws Exception {
    Map<String, byte[]> files = new HashMap<>();
    OutputStream console =
        new ByteArrayOutputStream() {
          @Override
          public void flush() throws IOException {
            files.put(toString(StandardCharsets.UTF_8), Files.readAllBytes(file()));
          }
        };
    record(config(ECHO), "a\nb\nc\n", console);
    assertTrue(files.size() >= 3);
    for (Map.Entry<String, byte[]> killed : files.entrySet()) {
      Files.write(file(), killed.getValue());
      assertEquals(killed.getKey(), replay(file(), config(ECHO)).printed);
    }
  }

  @Test
  void needsTheSameImageAndDisksAndWritesToNone() throws Exception {
    Path disk = Files.write(folder.resolve("fs.img"), new byte[512]);
    MachineConfig config = config(ECHO);
    config.drives.add(new MachineConfig.Drive(disk, Disk.Mode.WRITE_THROUGH, 0));
    record(config, ".");
    assertRefused("with --disk fs.img; give the same", config(ECHO));
    replay(file(), config);
    assertEquals(Disk.Mode.SNAPSHOT, config.drives.get(0).mode());
    Files.write(disk, new byte[1024]);
    assertRefused("recorded with fs.img (SHA-256 076a27c79e5a", config);
    config.image = Guests.built("hello.img");
    assertRefused("but this is hello.img", config);
  }

  @Test
  void refusesWhatIsMissingDamagedOrTooNew() throws Exception {
    String good = Files.readString(FIXTURE);
    assertRefused("no such file", config(ECHO));
    Map<String, String> reasons =
        Map.of(
            "",
            "is not a recording",
            good.substring(0, good.indexOf("end ")),
            "is damaged: its checksum",
            good.replace("6f6e65", "6f6e66"),
            "is damaged: its checksum",
            good.replace("emu-recording 1", "emu-recording 2"),
            "needs a newer emu",
            RecordingFormat.sealed(good.replace("harts 1", "harts 9").strip()),
            "line 4 makes no",
            RecordingFormat.sealed(good.replace("6f6e65", "2e").strip()),
            "took another course");
    for (Map.Entry<String, String> bad : reasons.entrySet()) {
      Files.writeString(file(), bad.getKey());
      assertRefused(bad.getValue(), config(ECHO));
    }
  }

  @Test
  void refusesAFileBeyondTheLimit() throws Exception {
    String inputs = "input 0 0 00\n".repeat(RecordingFormat.MOST_BYTES / 13);
    String text = Files.readString(FIXTURE).replaceFirst("(?=input )", inputs).strip();
    Files.writeString(file(), RecordingFormat.sealed(text));
    assertRefused("is larger than the limit of 8 MiB", config(ECHO));
  }

  @Test
  void aRecordingThatReachesTheLimitStillReplaysUpToThere() throws Exception {
    String typed = ("a".repeat(999) + "\n").repeat(RecordingFormat.MOST_BYTES / 2000) + ".";
    SetupException e = assertThrows(SetupException.class, () -> record(config(ECHO), typed));
    assertTrue(e.getMessage().contains("reached the limit of 8 MiB"), e.getMessage());
    Run replayed = replay(file(), config(ECHO));
    assertEquals(Stop.Reason.STEP_LIMIT, replayed.reason);
    assertTrue(replayed.printed.length() > typed.length() * 0.9);
  }

  @Test
  void survivesChangedLineEnds() throws Exception {
    Files.writeString(file(), Files.readString(FIXTURE).replace("\n", "\r\n"));
    assertEquals(replay(FIXTURE, config(ECHO)), replay(file(), config(ECHO)));
  }

  @Test
  void overwritesNothingButARecording() throws Exception {
    Files.writeString(file(), "my thesis");
    assertThrows(SetupException.class, () -> record(config(ECHO), "."));
    assertEquals("my thesis", Files.readString(file()));
  }

  @Test
  void survivesDamagedFiles() throws IOException {
    Mutations.run(RecordingFuzzer.seeds(), 2000, RecordingFuzzer::fuzzerTestOneInput);
  }
}
