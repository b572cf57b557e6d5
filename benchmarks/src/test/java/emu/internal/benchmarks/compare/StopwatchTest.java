package emu.internal.benchmarks.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shell scripts stand in for emulators. */
class StopwatchTest {
  private static final double TIMEOUT = 120;

  private final Dialogue dialogue = new Dialogue();

  private Run time(String script, double timeout) throws Exception {
    return new Stopwatch(dialogue, null, timeout).time(List.of("sh", "-c", script));
  }

  private String refusal(String script, double timeout) {
    return assertThrows(InvalidRun.class, () -> time(script, timeout)).getMessage();
  }

  @Test
  void typesAtThePromptAndStopsAtTheAnswerNotItsEcho() throws Exception {
    dialogue.typed = "tests";
    dialogue.until = Pattern.compile("tests");
    Run run =
        time("printf '$ '; read c; printf '%s\\r\\n' $c \"$c passed\"; exec sleep 600", TIMEOUT);
    assertEquals(List.of("$ tests", "tests passed"), run.console());
    assertTrue(run.peakKibibytes() > 0);
  }

  @Test
  void aRunThatGoesWrongHasNoTime() {
    assertEquals("exited with code 3\n    oops", refusal("echo oops >&2; exit 3", TIMEOUT));
    assertTrue(refusal("exec sleep 600", 0.05).startsWith("was still running"));
    dialogue.until = Pattern.compile("passed");
    assertEquals("exited before any line matched passed", refusal("true", TIMEOUT));
    dialogue.failure = Pattern.compile("panic");
    assertTrue(refusal("echo panic; exec sleep 600", TIMEOUT).endsWith("--fail\n    panic"));
  }

  @Test
  void everyRunGetsAFreshDisk(@TempDir Path folder) throws Exception {
    Path disk = Files.writeString(folder.resolve("fs.img"), "fresh");
    Stopwatch watch = new Stopwatch(dialogue, disk, TIMEOUT);
    List<String> command = List.of("sh", "-c", "cat $0; echo used >$0", Stopwatch.DISK);
    assertEquals(List.of("fresh"), watch.time(command).console());
    assertEquals(List.of("fresh"), watch.time(command).console());
  }

  @Test
  void sidesTakeTurnsToGoFirstAndKeepTheirOwnRuns() throws Exception {
    List<Side> sides =
        List.of(new Side("a", List.of("echo", "a")), new Side("b", List.of("echo", "b")));
    List<String> order = new ArrayList<>();
    List<List<Run>> runs =
        Pairs.run(
            "echo",
            sides,
            3,
            new Stopwatch(dialogue, null, TIMEOUT),
            (side, run) -> order.add(side.name()),
            new PrintWriter(Writer.nullWriter()));
    assertEquals("abbaab", String.join("", order));
    assertEquals(
        List.of("b", "b", "b"), runs.get(1).stream().map(r -> r.console().get(0)).toList());
  }
}
