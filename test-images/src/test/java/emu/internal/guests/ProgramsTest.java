package emu.internal.guests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgramsTest {
  @Test
  void passesInputAndKeepsTheTwoOutputsApart() {
    List<String> command = List.of("sh", "-c", "cat; echo trouble >&2; exit 3");
    assertEquals(
        new Programs.Result(3, "hello", "trouble\n"),
        Programs.run(command, "hello", Programs.DEFAULT_TIMEOUT));
  }

  @Test
  void namesAMissingProgram() {
    Exception e = assertThrows(IllegalStateException.class, () -> Programs.run("no-such-tool"));
    assertTrue(e.getMessage().startsWith("cannot run no-such-tool;"), e.getMessage());
  }

  @Test
  void stopsAProgramThatTakesTooLong() {
    Exception e =
        assertThrows(
            IllegalStateException.class,
            () -> Programs.run(List.of("sleep", "600"), "", Duration.ofMillis(50)));
    assertTrue(e.getMessage().contains("timed out"), e.getMessage());
  }

  @Test
  void stopsAProgramOnceItHasSaidEnough() {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", "echo ready; exec sleep 600");
    Programs.Result result =
        Programs.runUntil(builder, "", Programs.DEFAULT_TIMEOUT, out -> out.endsWith("\n"));
    assertEquals("ready\n", result.stdout());
  }
}
