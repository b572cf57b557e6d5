package emu.internal.debugger.rewind;

import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;

/** Any file is either refused with a message, or replays. */
public final class RecordingFuzzer {
  private RecordingFuzzer() {}

  public static List<byte[]> seeds() throws IOException {
    String fixture = Files.readString(RecordingTest.FIXTURE);
    return List.of(
            fixture,
            fixture.replace("harts 1", "harts 3").replace("seed 0", "seed -5"),
            fixture.replace("modern\n", "legacy\nappend a+%C3%A9\n").replace("default", "none"),
            fixture.replace("file image", "file disk " + "0".repeat(64) + " d\nfile image"))
        .stream()
        .map(text -> text.getBytes(StandardCharsets.UTF_8))
        .toList();
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    replay(bytes);
    // Again with a good checksum, or nothing behind it would be reached.
    String text = new String(bytes, StandardCharsets.ISO_8859_1).strip();
    replay(RecordingFormat.sealed(text).getBytes(StandardCharsets.ISO_8859_1));
  }

  private static void replay(byte[] bytes) throws IOException {
    MachineConfig config = new MachineConfig();
    config.image = RecordingTest.ECHO;
    RunLimits limits = new RunLimits();
    try {
      Replay replay = new Replay("fuzz", bytes);
      replay.configure(config, limits);
      limits.steps = Math.min(limits.steps, 5000);
      try (Machine machine = Machine.create(config, OutputStream.nullOutputStream())) {
        replay.begin(machine);
        replay.check(machine, machine.run(limits));
      }
    } catch (SetupException e) {
      assertTrue(e.getMessage().chars().noneMatch(Character::isISOControl), e.getMessage());
    }
  }
}
