package emu.internal.grader.alloc.report;

import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Span;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report as one page: the data as JSON, with the style and the scripts that draw it. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(String kernel, Span ram, List<Section> sections, String summary) {
    String data =
        object(
            "kernel", quote(kernel),
            "summary", quote(summary),
            "ram", span(ram),
            "sections", array(sections.stream().map(HtmlReport::section)));
    // The data goes in last, so that nothing in it is taken for a marker.
    return resource("report.html")
        .replace("/*STYLE*/", resource("report.css"))
        .replace("/*SCRIPT*/", resource("memory.js") + resource("draw.js") + resource("page.js"))
        .replace("/*DATA*/", data);
  }

  private static String section(Section section) {
    List<String> runs = new ArrayList<>();
    for (Finding finding : section.findings) {
      String fault =
          object(
              "headline", quote(finding.fault().headline()),
              "introduction", quote(TextReport.introduction(finding)),
              "code", quote(String.join("\n", TextReport.code(section, finding))));
      runs.add(run(section, finding.fault().word.toString(), finding.calls(), fault));
    }
    for (Section.Timeline timeline : section.timelines) {
      runs.add(run(section, timeline.name(), timeline.calls(), "null"));
    }
    return object(
        "title", quote(TextReport.title(section)),
        "alloc", quote(section.api.alloc()),
        "free", quote(section.api.free()),
        "inPages", String.valueOf(section.api.inPages()),
        "allocTakesSize", String.valueOf(section.api.allocTakesSize()),
        "freeTakesSize", String.valueOf(section.api.freeTakesSize()),
        "halves", String.valueOf(section.halves),
        "arena", array(section.arena.stream().map(HtmlReport::span)),
        "inferred", strings(section.inferred),
        "warnings", strings(section.warnings),
        "runs", array(runs.stream()));
  }

  private static String run(Section section, String name, List<Call> calls, String fault) {
    Usage usage = new Usage(section, calls);
    return object(
        "name", quote(name),
        "fault", fault,
        "figures", strings(usage.lines()),
        "calls",
            array(IntStream.range(0, calls.size()).mapToObj(i -> call(calls.get(i), usage, i))));
  }

  /** In the order that memory.js reads. Fragmentation is in thousandths. */
  private static String call(Call call, Usage usage, int index) {
    return array(
        Stream.of(
                call.frees() ? 1L : 0L,
                (long) call.block(),
                call.size(),
                call.address(),
                call.held(),
                call.instructions(),
                Math.round(1000 * usage.external[index]),
                Math.round(1000 * usage.internal[index]))
            .map(String::valueOf));
  }

  private static String span(Span span) {
    return "[" + span.start() + "," + span.length() + "]";
  }

  private static String strings(List<String> texts) {
    return array(texts.stream().map(HtmlReport::quote));
  }

  private static String array(Stream<String> values) {
    return values.collect(Collectors.joining(",", "[", "]"));
  }

  private static String object(String... namesAndValues) {
    return IntStream.range(0, namesAndValues.length / 2)
        .mapToObj(i -> quote(namesAndValues[2 * i]) + ":" + namesAndValues[2 * i + 1])
        .collect(Collectors.joining(",", "{", "}"));
  }

  /** A JSON string that cannot end the script element around it. */
  private static String quote(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0) {
        json.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        json.append(c);
      }
    }
    return json.append('"').toString();
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
