package emu.internal.grader.report;

import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.Check;
import emu.internal.grader.checkfile.CheckFile;
import emu.internal.grader.checkfile.Run;
import emu.internal.grader.judge.CheckResult;
import emu.internal.grader.judge.Grade;
import java.io.IOException;
import java.io.Writer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A CSV file for Excel: a row for each hand-in, and a column for each check. */
public final class Gradebook implements Report {
  /** Without it, Excel reads the file in the system's code page. */
  private static final char BYTE_ORDER_MARK = '\ufeff';

  /** Where a formula would begin. In much of Europe, Excel starts a new cell at a semicolon. */
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\h\"]*[-=+@＝＋－＠])");

  /** Student numbers that Excel would strip of zeros, round, or take for a date. */
  private static final Pattern FRAGILE_NUMBER =
      Pattern.compile("0\\d+|\\d{12,}|\\d+([-.:eE]\\d+)+");

  private final CSVPrinter csv;

  public Gradebook(Writer out, CheckFile file) throws IOException {
    out.write(BYTE_ORDER_MARK);
    csv = new CSVPrinter(out, CSVFormat.EXCEL);
    csv.print("Hand-in");
    csv.print("Score");
    csv.print("Possible");
    for (Run run : file.runs()) {
      for (Check check : run.checks()) {
        csv.print(asText(run.name() + ": " + check.name()));
      }
    }
    csv.print("Remark");
    csv.println();
  }

  @Override
  public void add(Grade grade) throws IOException {
    csv.print(asText(grade.name()));
    csv.print(Printable.number(grade.score()));
    csv.print(Printable.number(grade.possible()));
    for (CheckResult check : grade.checks()) {
      csv.print(Printable.number(check.score()));
    }
    csv.print(asText(grade.remark()));
    csv.println();
  }

  /** Adds an apostrophe wherever a spreadsheet would not leave the text alone. */
  static String asText(String cell) {
    return FRAGILE_NUMBER.matcher(cell).matches()
        ? "'" + cell
        : FORMULA.matcher(cell).replaceAll("$1'");
  }

  @Override
  public void finish() throws IOException {
    csv.flush();
  }
}
