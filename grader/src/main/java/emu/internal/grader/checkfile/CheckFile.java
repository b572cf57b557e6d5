package emu.internal.grader.checkfile;

import emu.internal.machine.SetupException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * A check file that has been read and found sound. Any number of threads may share it.
 *
 * @param folder where the file lies, as an absolute path
 * @param landmark a relative path that exists at the top of a hand-in
 */
public record CheckFile(Path folder, Path landmark, List<Run> runs) {
  /**
   * Reads a file.
   *
   * @param warnings takes what the user should know about a file that is accepted all the same
   * @throws SetupException with the line and the cause
   */
  public static CheckFile read(Path file, Consumer<String> warnings) throws SetupException {
    return CheckFileReader.read(file, warnings);
  }

  public boolean builds() {
    return runs.stream().anyMatch(run -> run.build() != null);
  }
}
