package emu.internal.grader.report;

import emu.internal.grader.judge.Grade;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * The reports that go to files. Each is opened before grading starts, so that a bad path costs no
 * time, and replaces the last one only when it is whole.
 */
public final class ReportFiles implements Report, Closeable {
  /** Starts a report. */
  public interface Format {
    Report start(Writer out) throws IOException;
  }

  private record Output(Path target, Path draft, Writer writer, Report report) {}

  private final List<Output> outputs = new ArrayList<>();

  public void open(Path file, Format format) throws IOException {
    Path target = file.toAbsolutePath();
    Path draft = target;
    // A link, pipe or device such as /dev/stdout is written through, never replaced.
    if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)
        || Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
      Path folder = target.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      draft = target.resolveSibling("." + target.getFileName() + ".part");
      draft.toFile().deleteOnExit();
    }
    Writer writer = Files.newBufferedWriter(draft);
    outputs.add(new Output(target, draft, writer, format.start(writer)));
  }

  @Override
  public void add(Grade grade) throws IOException {
    for (Output output : outputs) {
      output.report.add(grade);
    }
  }

  @Override
  public void finish() throws IOException {
    for (Output output : outputs) {
      output.report.finish();
      output.writer.close();
      if (!output.draft.equals(output.target)) {
        Files.move(output.draft, output.target, StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Output output : outputs) {
      output.writer.close();
    }
  }
}
