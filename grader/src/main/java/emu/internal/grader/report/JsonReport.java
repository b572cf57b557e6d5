package emu.internal.grader.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import emu.internal.grader.Printable;
import emu.internal.grader.judge.CheckResult;
import emu.internal.grader.judge.Ending;
import emu.internal.grader.judge.Grade;
import emu.internal.grader.judge.RunResult;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;

/** The JSON report, which has one shape for a kernel and for a class. Fields are only added. */
public final class JsonReport implements Report {
  private static final int VERSION = 1;

  private final JsonGenerator json;

  public JsonReport(Writer out) throws IOException {
    json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
    json.writeStartObject();
    json.writeNumberField("version", VERSION);
    json.writeArrayFieldStart("grades");
  }

  @Override
  public void add(Grade grade) throws IOException {
    startScored(grade.name(), grade.passed(), grade.score(), grade.possible());
    json.writeArrayFieldStart("runs");
    for (RunResult run : grade.runs()) {
      run(run);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void run(RunResult run) throws IOException {
    Ending ending = run.ending();
    json.writeStartObject();
    json.writeStringField("name", run.name());
    json.writeStringField("ending", ending.kind().word());
    json.writeStringField("summary", ending.summary());
    lines("details", ending.details());
    lines("warnings", run.warnings());
    number("guest_time", BigDecimal.valueOf(ending.guestSeconds()));
    json.writeNumberField("instructions", ending.instructions());
    json.writeArrayFieldStart("checks");
    for (CheckResult check : run.checks()) {
      startScored(check.name(), check.passed(), check.score(), check.possible());
      lines("problems", check.problems());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void startScored(String name, boolean passed, BigDecimal score, BigDecimal possible)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("name", name);
    json.writeBooleanField("passed", passed);
    number("score", score);
    number("possible", possible);
  }

  private void number(String field, BigDecimal value) throws IOException {
    json.writeFieldName(field);
    json.writeNumber(Printable.number(value));
  }

  private void lines(String field, List<String> lines) throws IOException {
    json.writeFieldName(field);
    json.writeArray(lines.toArray(String[]::new), 0, lines.size());
  }

  @Override
  public void finish() throws IOException {
    json.writeEndArray();
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }
}
