package emu.internal.grader.alloc;

import static emu.internal.grader.alloc.Kernels.assertHas;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.grader.alloc.model.Policy;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in Chromium, with a script added that works the controls as a reader would. */
class ReportPageTest {
  private static final Path READER =
      Guests.root().resolve("grader/src/test/resources/report-reader.js");

  @TempDir Path folder;

  /** What the steps pass to {@code see}, a line each. An error in any script is a line too. */
  private List<String> read(AllocCheck.Result result, String steps) throws IOException {
    String reader = "<script>" + Files.readString(READER) + "read(() => {" + steps + "});</script>";
    Path page = folder.resolve("report.html");
    Files.writeString(page, result.html().replace("<head>", "<head>" + reader));
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1280,900",
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    String dom = Programs.run(command, "", Programs.DEFAULT_TIMEOUT).checkedOutput();
    Matcher seen = Pattern.compile("<body data-seen=\"([^\"]*)\"").matcher(dom);
    assertTrue(seen.find(), "the page did not load");
    return URLDecoder.decode(seen.group(1), StandardCharsets.UTF_8).lines().toList();
  }

  @Test
  void aFaultOpensAtTheFailingCallAndGuestTextStaysText() throws IOException {
    String name = "<img src=x onerror=see(1)><!--<script>内核&\".elf";
    AllocCheck.Result found = Kernels.check("bug-rounds-down");
    AllocCheck.Result result =
        new AllocCheck.Result(
            found.outcome(), found.summary(), "</script>" + name, found.ram(), found.sections());
    List<String> seen =
        read(
            result,
            """
            see(text('#kernel'), text('#verdict'), text('#position'), text('#calls .fault'));
            see(text('#code').includes('assert('), marked('fault'));
            click('#back');
            see(text('#position'), marked('fault'));
            press('ArrowRight');
            see(text('#position'), tour());
            """);
    assertHas(seen.get(3), "p[1] = alloc_pages(");
    assertEquals(
        List.of(
            "</script>" + name,
            "fault: overlap, policy",
            "call 2 of 2",
            seen.get(3),
            "true",
            "detail map plot",
            "call 1 of 2",
            "plot",
            "call 2 of 2",
            "5 runs"),
        seen);
  }

  @Test
  void theSliderShowsSplitsAndMergesOnTheMap() throws IOException {
    AllocCheck.Result result = Kernels.check("slub", s -> s.policy = Policy.BUDDY);
    assertFalse(Pattern.compile("\\b(src|href)=|url\\(|https?:").matcher(result.html()).find());
    List<String> seen =
        read(
            result,
            """
            see(text('#verdict').split(':')[0], find('#finding').hidden);
            slide(0);
            see(pixels('map', 'live'));
            slide(500);
            see(pixels('map', 'live') > 1000, pixels('plot', 'live') > 0, marked('fault'));
            const changes = [];
            for (let call = 1; call <= 200; call++) {
              slide(call);
              changes.push(text('#change'));
            }
            see(changes.some((c) => /^splits 4 pages into 1 \\+ 1 \\+ 2$|^splits 2 pages/.test(c)));
            see(changes.some((c) => /^merges (\\d+) \\+ \\1 into/.test(c)), tour());
            """);
    assertEquals(List.of("sound", "true", "0", "true", "true", "", "true", "true", "5 runs"), seen);
  }

  @Test
  void watchedCallsAreDrawnToo() throws IOException {
    List<String> seen =
        read(
            Kernels.check("first-fit", settings -> settings.watch = true),
            "see(text('nav button'), pixels('map', 'current') > 0, tour());");
    assertEquals(List.of("the kernel's own calls", "true", "1 runs"), seen);
  }
}
