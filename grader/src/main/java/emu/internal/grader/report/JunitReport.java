package emu.internal.grader.report;

import emu.internal.grader.Printable;
import emu.internal.grader.judge.CheckResult;
import emu.internal.grader.judge.Ending;
import emu.internal.grader.judge.Grade;
import emu.internal.grader.judge.RunResult;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** JUnit XML, as CI servers read it: a suite for each run, and a test case for each check. */
public final class JunitReport implements Report {
  private final XMLStreamWriter xml;

  public JunitReport(Writer out) throws IOException {
    try {
      xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
      xml.writeStartDocument("UTF-8", "1.0");
      start(0, "testsuites");
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void add(Grade grade) throws IOException {
    try {
      for (RunResult run : grade.runs()) {
        suite(grade.name().isEmpty() ? run.name() : grade.name() + "/" + run.name(), run);
      }
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void suite(String name, RunResult run) throws XMLStreamException {
    long failures = run.checks().stream().filter(check -> !check.passed()).count();
    start(1, "testsuite");
    xml.writeAttribute("name", name);
    xml.writeAttribute("tests", Integer.toString(run.checks().size()));
    xml.writeAttribute("failures", Long.toString(failures));
    xml.writeAttribute("errors", "0");
    xml.writeAttribute("time", Printable.number(BigDecimal.valueOf(run.ending().guestSeconds())));
    for (CheckResult check : run.checks()) {
      start(2, "testcase");
      xml.writeAttribute("classname", name);
      xml.writeAttribute("name", check.name());
      if (!check.passed()) {
        boolean ran = run.end() != Ending.Kind.NOT_RUN;
        xml.writeStartElement("failure");
        xml.writeAttribute("message", ran ? check.problems().get(0) : run.summary());
        xml.writeCharacters(String.join("\n", check.problems()) + "\n" + TextReport.ending(run));
        xml.writeEndElement();
      }
      xml.writeEndElement();
    }
    xml.writeCharacters("\n  ");
    xml.writeEndElement();
  }

  private void start(int depth, String element) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  @Override
  public void finish() throws IOException {
    try {
      xml.writeCharacters("\n");
      xml.writeEndElement();
      xml.writeCharacters("\n");
      xml.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
