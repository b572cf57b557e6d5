package emu.internal.grader;

import static java.nio.charset.StandardCharsets.UTF_8;

import emu.internal.guests.Guests;
import emu.internal.machine.SetupException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A folder in which a test lays out guests and a check file, and grades them in this JVM. */
record Desk(Path folder) {
  record Outcome(boolean passed, String out, String err) {}

  /** Copies a guest's image and ELF here. */
  Desk with(String guest) throws IOException {
    Files.copy(Guests.built(guest + ".img"), folder.resolve(guest + ".img"));
    Files.copy(Guests.built(guest + ".elf"), folder.resolve(guest + ".elf"));
    return this;
  }

  /** Grades one run of a guest. The text has the run's other keys, then its checks. */
  Outcome gradeGuest(String guest, String rest) throws Exception {
    return with(guest).grade("[[run]]\nname = 'r'\nimage = '" + guest + ".img'\n" + rest, g -> {});
  }

  Outcome grade(String checks, Consumer<Grading> options) throws Exception {
    return grade(Files.writeString(folder.resolve("grade.toml"), checks), options);
  }

  static Outcome grade(Path file, Consumer<Grading> options)
      throws SetupException, InterruptedException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Grading grading =
        new Grading(file, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
    options.accept(grading);
    return new Outcome(grading.run(), out.toString(UTF_8), err.toString(UTF_8));
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  static void assertHas(String text, String... parts) {
    for (String part : parts) {
      if (!text.contains(part)) {
        throw new AssertionError("no '" + part + "' in:\n" + text);
      }
    }
  }
}
