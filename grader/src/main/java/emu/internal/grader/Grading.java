package emu.internal.grader;

import emu.internal.grader.checkfile.CheckFile;
import emu.internal.grader.checkfile.Run;
import emu.internal.grader.classroom.Classroom;
import emu.internal.grader.classroom.Shard;
import emu.internal.grader.classroom.Submission;
import emu.internal.grader.judge.Grade;
import emu.internal.grader.judge.Grader;
import emu.internal.grader.judge.Logs;
import emu.internal.grader.judge.RunResult;
import emu.internal.grader.report.Gradebook;
import emu.internal.grader.report.JsonReport;
import emu.internal.grader.report.JunitReport;
import emu.internal.grader.report.ProgressBar;
import emu.internal.grader.report.Report;
import emu.internal.grader.report.ReportFiles;
import emu.internal.grader.report.TextReport;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One use of {@code emu grade}, for a kernel or for a class. Set the fields, then run. */
public final class Grading {
  public @Nullable Path junit;
  public @Nullable Path json;
  public @Nullable Path csv;
  public @Nullable Path logs;

  /** The folder of a class's hand-ins. Without one, the check file's own folder is graded. */
  public @Nullable Path submissions;

  public Shard shard = Shard.WHOLE;
  public int jobs = Runtime.getRuntime().availableProcessors();
  public boolean errIsTerminal;

  private final Path checkFile;
  private final PrintStream out;
  private final PrintStream err;

  /** The report goes to {@code out}; warnings and progress go to {@code err}. */
  public Grading(Path checkFile, PrintStream out, PrintStream err) {
    this.checkFile = checkFile;
    this.out = out;
    this.err = err;
  }

  /** Grades, and says whether every check passed. */
  public boolean run() throws SetupException, InterruptedException {
    CheckFile file = CheckFile.read(checkFile, warning -> err.println("emu: " + warning));
    List<Path> ours = ownFiles();
    try (ReportFiles reports = new ReportFiles()) {
      if (submissions == null) {
        open(reports, file);
        return gradeOne(file, reports);
      }
      Classroom classroom = new Classroom(file, new Logs(logs));
      List<Submission> handIns = shard.of(Submission.list(submissions, ours));
      open(reports, file);
      return gradeClass(classroom, handIns, reports);
    } catch (IOException e) {
      throw new SetupException(
          "cannot write the results (" + Printable.cause(e) + "); choose another place");
    }
  }

  private List<Path> ownFiles() throws SetupException {
    List<Path> files =
        Stream.of(checkFile, junit, json, csv, logs)
            .filter(Objects::nonNull)
            .map(path -> path.toAbsolutePath().normalize())
            .toList();
    for (Path path : files) {
      if (files.indexOf(path) != files.lastIndexOf(path)) {
        throw new SetupException(path + " would be overwritten; give each report its own file");
      }
    }
    return files;
  }

  private void open(ReportFiles reports, CheckFile file) throws IOException {
    if (logs != null && !Files.isDirectory(logs)) {
      Files.createDirectories(logs);
    }
    if (junit != null) {
      reports.open(junit, JunitReport::new);
    }
    if (json != null) {
      reports.open(json, JsonReport::new);
    }
    if (csv != null) {
      reports.open(csv, writer -> new Gradebook(writer, file));
    }
  }

  private boolean gradeOne(CheckFile file, Report reports)
      throws IOException, InterruptedException {
    Grader grader = new Grader(file, file.folder(), false, new Logs(logs));
    List<RunResult> results = new ArrayList<>();
    for (Run run : file.runs()) {
      RunResult result = grader.grade(run);
      results.add(result);
      out.print(TextReport.run(result));
      out.flush();
    }
    Grade grade = new Grade("", results);
    out.print(TextReport.total(grade));
    out.flush();
    reports.add(grade);
    reports.finish();
    return grade.passed();
  }

  private boolean gradeClass(Classroom classroom, List<Submission> handIns, Report reports)
      throws IOException, InterruptedException {
    ProgressBar bar = new ProgressBar(err, errIsTerminal, handIns.size());
    ClassListener listener = new ClassListener(bar, reports);
    try {
      classroom.grade(handIns, jobs, listener);
    } finally {
      bar.erase();
    }
    reports.finish();
    out.print("Full marks: " + listener.fullMarks + " of " + handIns.size() + " hand-ins\n");
    out.flush();
    return listener.fullMarks == handIns.size();
  }

  private final class ClassListener implements Classroom.Listener {
    private final ProgressBar bar;
    private final Report reports;
    private int fullMarks;

    ClassListener(ProgressBar bar, Report reports) {
      this.bar = bar;
      this.reports = reports;
    }

    @Override
    public void progressed() {
      bar.advance();
    }

    @Override
    public void graded(Grade grade) throws IOException {
      fullMarks += grade.passed() ? 1 : 0;
      bar.printAbove(out, TextReport.row(grade));
      reports.add(grade);
      if (logs != null) {
        byte[] report = TextReport.whole(grade).getBytes(StandardCharsets.UTF_8);
        new Logs(logs).within(grade.name()).write("report", ".txt", report);
      }
    }
  }
}
