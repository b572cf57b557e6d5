package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GradeIT {
  private static final String CHECKS =
      "[[run]]\nname = 'r'\nimage = 'k.img'\ncheck = [{ name = 'c', expect = 'Hello' }]\n";

  @TempDir Path folder;

  private Programs.Result gradeHere(Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder(Launchers.command(Launchers.EMU, arguments));
    builder.command().add(1, "grade");
    return Programs.run(builder.directory(folder.toFile()), "", Programs.DEFAULT_TIMEOUT);
  }

  @Test
  void makeGradeGivesOurGuestsFullMarks() {
    String images = Guests.root().resolve("test-images").toString();
    String report = Programs.run("make", "-C", images, "grade").checkedOutput();
    assertTrue(report.matches("(?s).*\nTotal Score: (\\d+)/\\1\n.*"), report);
  }

  @Test
  void lostMarksExitWithOneAndABadFileWithTwo() throws IOException {
    Files.writeString(folder.resolve("grade.toml"), CHECKS);
    Programs.Result lost = gradeHere();
    assertEquals(1, lost.exitCode());
    assertTrue(lost.stdout().endsWith("Total Score: 0/1\n"), lost.stdout());

    Files.writeString(folder.resolve("grade.toml"), CHECKS + "imgae = 1\n");
    Programs.Result bad = gradeHere();
    assertEquals(2, bad.exitCode());
    assertEquals("", bad.stdout());
    assertTrue(bad.stderr().matches("emu: grade.toml:5: 'imgae' is not a key.*\n"), bad.stderr());
  }

  @Test
  void aShardWritesAGradebookOfItsOwn() throws IOException {
    Files.writeString(folder.resolve("grade.toml"), CHECKS);
    for (String student : new String[] {"a", "b"}) {
      Path handIn = Files.createDirectory(folder.resolve(student));
      Files.copy(Guests.built("hello.img"), handIn.resolve("k.img"));
    }
    assertEquals(
        "1/1       b\nFull marks: 1 of 1 hand-ins\n",
        gradeHere("--submissions", ".", "--shard", "2/2").checkedOutput());
    assertTrue(Files.readString(folder.resolve("gradebook-2-of-2.csv")).endsWith("b,1,1,1,\r\n"));
  }
}
