package emu.internal.debugger.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs guests for the tests of crash reports, lint and traces. */
public final class GuestRuns {
  /** Attaches a tool before the run. */
  public interface Setup {
    void attach(Machine machine) throws SetupException;
  }

  /** All that a tool must leave unchanged. */
  public record Outcome(Verdict verdict, String console, long steps) {}

  private GuestRuns() {}

  public static MachineConfig guest(String name) {
    return image(Guests.built(name + ".img"));
  }

  public static MachineConfig image(Path file) {
    MachineConfig config = new MachineConfig();
    config.image = file;
    return config;
  }

  public static Outcome run(MachineConfig config) throws SetupException, IOException {
    return run(config, machine -> {});
  }

  public static Outcome run(MachineConfig config, Setup setup) throws SetupException, IOException {
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    try (Machine machine = Machine.create(config, console)) {
      setup.attach(machine);
      Verdict verdict = Verdict.of(machine, machine.run(briefly()));
      return new Outcome(verdict, console.toString(StandardCharsets.UTF_8), machine.steps());
    }
  }

  /** Also checks that both engines give the same one. */
  static Verdict verdict(MachineConfig config) throws SetupException, IOException {
    config.engine = EngineMode.INTERPRETER;
    Outcome interpreted = run(config);
    config.engine = EngineMode.JIT;
    assertEquals(interpreted, run(config));
    return interpreted.verdict();
  }

  public static RunLimits briefly() {
    RunLimits limits = new RunLimits();
    limits.cycles = Clock.cyclesIn(0.1);
    return limits;
  }

  /** The line of a broken guest that holds a marker, as a report names it: {@code broken/a.c:7}. */
  public static String marked(String source, String marker) throws IOException {
    List<String> lines = Files.readAllLines(Guests.root().resolve("test-images/broken/" + source));
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).contains("/* " + marker + " */")) {
        return "(broken/" + source + ":" + (i + 1) + ")";
      }
    }
    throw new AssertionError(source + " has no line marked " + marker);
  }

  /** Checks that the parts occur in this order, however the text is wrapped. */
  public static void assertSays(String text, String... parts) {
    String flowing = text.replaceAll("\\s+", " ");
    int from = 0;
    for (String part : parts) {
      from = flowing.indexOf(part, from);
      if (from < 0) {
        throw new AssertionError("expected '" + part + "', in order, in:\n" + text);
      }
      from += part.length();
    }
  }
}
