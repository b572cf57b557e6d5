package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShownCommandTest {
  @Test
  void aTranscriptSplitsAtPromptsAndJoinsContinuedLines() {
    assertEquals(
        List.of(new ShownCommand("a b", List.of("one", "two")), new ShownCommand("c", List.of())),
        ShownCommand.parse("$ a \\\nb\none\ntwo\n$ c\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "a/b, a/b, true",
    "a/b, a/b/c, false",
    "a/b, a, false",
    "b, a/b, false",
    "a.c, abc, false",
    "a ... s, a 1.5 s, true",
    "a ... s, a 1/5 s, false",
    ".../c/d/..., c/x/c/d, true",
    "a/.../b, a/b, true",
    ".../b/.../a, a/b, false",
  })
  void onlyAnEllipsisStandsForOtherText(String shown, String printed, boolean allowed) {
    ShownCommand command = new ShownCommand("true", List.of(shown.split("/")));
    assertEquals(allowed, command.allows(printed.replace("/", "\r\n")));
  }
}
