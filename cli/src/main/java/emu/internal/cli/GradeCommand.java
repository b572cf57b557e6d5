package emu.internal.cli;

import emu.internal.grader.Grading;
import emu.internal.grader.classroom.Shard;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code emu grade}. */
@Command(
    name = "grade",
    description = "Check what a kernel prints, for one kernel or a whole class.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:Full marks.", "1:A check failed.", "2:A bad check file, or bad usage."})
final class GradeCommand implements Callable<Integer> {
  private static final int MOST_JOBS = 1024;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The check file (default: grade.toml).")
  String file = "grade.toml";

  @Option(names = "--junit", paramLabel = "FILE", description = "Also write JUnit XML.")
  @Nullable String junit;

  @Option(names = "--json", paramLabel = "FILE", description = "Also write JSON.")
  @Nullable String json;

  @Option(names = "--logs", paramLabel = "DIR", description = "Keep console and build logs.")
  @Nullable String logs;

  @Option(
      names = "--submissions",
      paramLabel = "DIR",
      description = "Grade each folder, zip and tar in DIR. Building a hand-in runs its code.")
  @Nullable String submissions;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "The gradebook of a class (default: gradebook.csv, or gradebook-I-of-N.csv).")
  @Nullable String csv;

  @Option(names = "--shard", paramLabel = "I/N", description = "Grade share I of N of a class.")
  @Nullable String shard;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Hand-ins to grade at once (default: one per core).")
  @Nullable Integer jobs;

  @Override
  public Integer call() throws SetupException, InterruptedException {
    Grading grading = new Grading(MachineOptions.path(file), System.out, Messages.ERR);
    grading.junit = optionalPath(junit);
    grading.json = optionalPath(json);
    grading.logs = optionalPath(logs);
    if (submissions != null) {
      setUpClass(grading);
    } else if (csv != null || shard != null || jobs != null) {
      throw new SetupException("--csv, --shard and --jobs are for a class; add --submissions DIR");
    }
    return grading.run() ? ExitCode.OK : ExitCode.FAILURE;
  }

  private void setUpClass(Grading grading) throws SetupException {
    grading.submissions = optionalPath(submissions);
    String gradebook = "gradebook.csv";
    if (shard != null) {
      grading.shard = Shard.parse(shard);
      gradebook = "gradebook-" + grading.shard.number() + "-of-" + grading.shard.count() + ".csv";
    }
    grading.csv = MachineOptions.path(csv == null ? gradebook : csv);
    if (jobs != null) {
      if (jobs < 1 || jobs > MOST_JOBS) {
        throw new SetupException("--jobs takes a number from 1 to " + MOST_JOBS);
      }
      grading.jobs = jobs;
    }
    grading.errIsTerminal = errIsTerminal();
  }

  private static @Nullable Path optionalPath(@Nullable String name) throws SetupException {
    return name == null ? null : MachineOptions.path(name);
  }

  /** Java can say only whether standard input and output are; Linux says it of any stream. */
  private static boolean errIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return !System.getProperty("emu.terminal", "").isEmpty();
    }
  }
}
