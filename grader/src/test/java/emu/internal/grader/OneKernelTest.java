package emu.internal.grader;

import static emu.internal.grader.Desk.assertHas;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.grader.Desk.Outcome;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.SetupException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class OneKernelTest {
  private static final String UNMET = "\ncheck = [{ name = 'c', expect = 'never printed' }]";

  @TempDir Path folder;
  private Desk desk;

  @BeforeEach
  void setUp() {
    desk = new Desk(folder);
  }

  @Test
  void theVersionOneFixtureKeepsItsResult() throws Exception {
    Files.write(folder.resolve("disk.img"), new byte[4096]);
    Path fixture = Guests.root().resolve("grader/src/test/resources/version-1.toml");
    Outcome outcome = desk.with("shell").with("slub").grade(Files.readString(fixture), g -> {});
    assertEquals(
        """
        外壳:                    (0.00s of guest time)
          -echoes:                                   OK
          -no panic:                                 OK
        lab2:                    (0.01s of guest time)
          -allocators:                               OK
          -no panic:                                 OK
        Total Score: 14.5/14.5
        """,
        outcome.out());
    assertTrue(outcome.passed());
  }

  @Test
  void aFailureShowsWhatWasMissingTheNearestLineAndTheEnding() throws Exception {
    Outcome outcome =
        desk.gradeGuest(
            "best-fit",
            """
            check = [
              { name = "good", points = 5, expect_regex = 'check_alloc_page\\(\\) succeeded!' },
              { name = "near", points = 20, expect = "memory management: buddy_pmm_manager" },
              { name = "part of a line", expect_regex = "succeeded" },
              { name = "forbidden", forbid = "memory map" },
              { name = "order", ordered = true, expect = ["satp physical", "is loading"] },
              { name = "any order", expect = ["satp physical", "is loading"] },
            ]
            """);
    assertFalse(outcome.passed());
    assertHas(
        outcome.out(),
        "missing 'memory management: buddy_pmm_manager'; the nearest is line 7: "
            + "'memory management: best_fit_pmm_manager'",
        "missing regex 'succeeded'",
        "forbidden 'memory map' is in line 8",
        "it came too early, in line 1",
        "Ended: the guest halted",
        "Total Score: 6/29\n");
  }

  @Test
  void aCrashIsExplained() throws Exception {
    assertHas(desk.gradeGuest("trap-loop", UNMET).out(), "Ended: ", "page fault");
  }

  @Test
  void aMissingKernelEarnsNothingEvenWhereOutputIsOnlyForbidden() throws Exception {
    String file = "[[run]]\nname='r'\nimage='no.img'\ncheck=[{name='c',forbid='panic'}]";
    assertHas(desk.grade(file, g -> {}).out(), "Not run: no.img", "Total Score: 0/1");
  }

  @Test
  void idleTimeIsSkippedUpToTheGuestTime() throws Exception {
    assertHas(desk.gradeGuest("timer", "guest_time = 600" + UNMET).out(), "(600.00s of guest");
  }

  @Test
  void theInstructionLimitEndsARun() throws Exception {
    assertHas(desk.gradeGuest("buddy", "instructions = 5000" + UNMET).out(), "5000 instructions");
  }

  @Test
  void aTimeOutIsAlwaysPointedOut() throws Exception {
    String rest = "guest_time = 1e6\ntimeout = 0.2\ncheck = [{ name = 'c', forbid = 'panic' }]";
    assertHas(desk.gradeGuest("churn-buddy", rest).out(), "Warning: ", "raise 'timeout'");
  }

  @Test
  void aRunStopsAtASymbol() throws Exception {
    String out = desk.gradeGuest("buddy", "stop_at = 'pmm_init'" + UNMET).out();
    assertHas(out, "(pmm_init", "the last is line 6");
  }

  @Test
  void aMissingSymbolCostsNoMarks() throws Exception {
    Outcome outcome = desk.gradeGuest("hello", "stop_at='gone'\ncheck=[{name='c',expect='Hello'}]");
    assertTrue(outcome.passed());
    assertHas(outcome.out(), "Warning: cannot stop at 'gone'");
  }

  @Test
  void aScriptDrivesAMonitorThatPromptsWithoutEnd() throws Exception {
    String script = "script = [{ wait = 'K> ', type = \"exit\\n\" }]";
    assertHas(desk.gradeGuest("rule10-monitor", script + UNMET).out(), "the guest powered off");
  }

  @Test
  void aLastStepThatOnlyWaitsEndsTheRun() throws Exception {
    String script = "script = [{ wait = \"100 ticks\\n100 ticks\" }]";
    assertHas(desk.gradeGuest("timer", script + UNMET).out(), "(2.0", "the script ended");
  }

  @Test
  void aStuckScriptSaysWhere() throws Exception {
    String script = "script = [{ wait = '$ ', type = 'echo' }, { wait = '$ ', type = 'exit' }]";
    String out = desk.gradeGuest("shell", script + UNMET).out();
    assertHas(out, "step 2 of the script was still waiting for '$ '", "did not press Enter");
  }

  @Test
  void aFailedBuildShowsItsOutputAndSparesTheNextRun() throws Exception {
    String file =
        """
        defaults = { image = "hello.img", check = [{ name = "c", expect = "Hello" }] }
        run = [
          { name = "bad", build = "seq 100000; echo oops >&2; exit 7" },
          { name = "good", build = 'test -f "$EMU_CHECK_DIR/grade.toml"' },
        ]
        """;
    String out = desk.with("hello").grade(file, g -> g.logs = folder.resolve("logs")).out();
    assertHas(out, "exit code 7", "| 100000\n", "| oops\n", "Total Score: 1/2");
    assertTrue(desk.read("logs/bad.build.txt").endsWith("100000\noops\n"));
    assertEquals("Hello from S-mode.\r\npassed\r\n", desk.read("logs/good.log"));
  }

  @Test
  void aBuildThatHangsIsKilledWithItsChildren() throws Exception {
    String build = "build = 'sleep 999 & echo $! >pid; wait'\nbuild_timeout = 2";
    assertHas(desk.gradeGuest("hello", build + UNMET).out(), "the build was stopped after 2 s");
    Optional<ProcessHandle> child = ProcessHandle.of(Long.parseLong(desk.read("pid").trim()));
    // A dead process that nobody has reaped has no command.
    assertEquals(Optional.empty(), child.flatMap(process -> process.info().command()));
  }

  @Test
  void whateverAGuestPrintsStaysTextAndWithinTheLimit() throws Exception {
    String flood =
        """
        1: la s0, text
        2: lbu a0, (s0); beqz a0, 1b; li a7, 1; ecall; addi s0, s0, 1; addi s1, s1, 1; j 2b
        text: .asciz "bad <b>&]]>\\"\\033[2J\\377\\357\\277\\277\\n"
        """;
    Files.write(folder.resolve("k.img"), CrossCompiler.in(folder).assemble(flood));
    Outcome outcome =
        desk.grade(
            """
            [[run]]
            name = "../r"
            image = "k.img"
            output_bytes = 1000
            check = [{ name = "c", forbid = "bad" }, { name = "d", expect = "bad" }]
            """,
            g -> {
              g.junit = folder.resolve("out/junit.xml");
              g.json = folder.resolve("out/grades.json");
              g.logs = folder.resolve("logs");
            });
    String line = "'bad <b>&]]>\"\\x{1b}[2J\ufffd\\x{ffff}'";
    assertHas(outcome.out(), line, "printed more than 1000 bytes");
    assertEquals(1000, Files.size(folder.resolve("logs/%2E.%2Fr.log")));
    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("out/junit.xml").toFile());
    assertEquals(2, xml.getElementsByTagName("testcase").getLength());
    assertEquals(1, xml.getElementsByTagName("failure").getLength());
    assertHas(xml.getElementsByTagName("failure").item(0).getTextContent(), line);
    assertHas(desk.read("out/grades.json"), "\"ending\" : \"output_bytes\"", "]]>\\\"\\\\x{1b}");
  }

  @Test
  void theJsonReportKeepsItsShape() throws Exception {
    Files.write(folder.resolve("k.img"), CrossCompiler.in(folder).assemble("li a7, 8; ecall"));
    desk.grade("[[run]]\nname='r'\nimage='k.img'" + UNMET, g -> g.json = folder.resolve("j"));
    String expected =
        """
        {"version": 1, "grades": [{"name": "", "passed": false, "score": 0, "possible": 1, "runs": [
          {"name": "r", "ending": "power_off", "summary": "the guest powered off", "details": [],
           "warnings": [], "guest_time": N, "instructions": N, "checks": [
             {"name": "c", "passed": false, "score": 0, "possible": 1,
              "problems": ["missing 'never printed'; the guest printed nothing"]}]}]}]}
        """;
    String actual = desk.read("j").replaceAll("(time|instructions)\" : [0-9.]+", "$1\":N");
    assertEquals(expected.replaceAll("\\s", ""), actual.replaceAll("\\s", ""));
  }

  @Test
  void aReportNeverReplacesTheCheckFile() throws Exception {
    byte[] text = ("[[run]]\nname='r'\nimage='k.img'" + UNMET).getBytes("UTF-8");
    Path file = Files.write(folder.resolve("grade.toml"), text);
    assertThrows(SetupException.class, () -> Desk.grade(file, g -> g.json = file));
    assertArrayEquals(text, Files.readAllBytes(file));
  }

  @Test
  void theReportIsTheSameOnEveryEngine() throws Exception {
    Path guests = Guests.root().resolve("test-images/target/guests");
    String checks =
        Files.readString(Guests.root().resolve("test-images/grade.toml"))
            .replace("target/guests", guests.toString());
    for (String engine : List.of("interpreter", "jit")) {
      String defaults = "version = 1\n[defaults]\nengine = '" + engine + "'";
      Outcome outcome =
          desk.grade(checks.replace("version = 1", defaults), g -> g.json = folder.resolve(engine));
      assertTrue(outcome.passed(), outcome.out());
    }
    assertEquals(desk.read("interpreter"), desk.read("jit"));
  }
}
