package emu.internal.grader.checkfile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.device.virtio.Disk;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckFileTest {
  private static final Path FIXTURE =
      Guests.root().resolve("grader/src/test/resources/version-1.toml");
  private static final String SMALL =
      """
      [[run]]
      name = "实验二"
      image = "k.img"
      # run
      [[run.check]]
      name = "c"
      expect = ["你好"]
      # check
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private CheckFile read(byte[] bytes) throws Exception {
    return CheckFile.read(Files.write(folder.resolve("grade.toml"), bytes), warnings::add);
  }

  private void assertRefused(byte[] bytes, int line, String cause) {
    String message = assertThrows(SetupException.class, () -> read(bytes)).getMessage();
    assertTrue(message.contains("grade.toml:" + line + ": ") && message.contains(cause), message);
  }

  @Test
  void theFixtureAndTheManualHaveEveryKey() throws Exception {
    String fixture = Files.readString(FIXTURE);
    String manual = Files.readString(Guests.root().resolve("docs/grading.md"));
    Stream.of(
            CheckFileReader.FILE_KEYS,
            CheckFileReader.RUN_KEYS,
            CheckFileReader.STEP_KEYS,
            CheckFileReader.CHECK_KEYS,
            CheckFileReader.ALLOCATOR_KEYS)
        .flatMap(List::stream)
        .forEach(
            key -> {
              assertTrue(Pattern.compile("\\b" + key + "( =|])").matcher(fixture).find(), key);
              assertTrue(manual.contains("`" + key + "`"), key);
            });
  }

  @Test
  void machineSettingsReachTheMachine() throws Exception {
    Run run = CheckFile.read(FIXTURE, warnings::add).runs().get(0);
    MachineConfig config = run.machine().toConfig(folder);
    Path disk = folder.resolve("disk.img");
    assertEquals(List.of(new MachineConfig.Drive(disk, Disk.Mode.SNAPSHOT, 0)), config.drives);
    assertEquals(disk, config.initrd);
    assertEquals(folder.resolve("shell.elf"), config.symbols);
    assertEquals("quiet", config.kernelArguments);
    assertEquals(64 << 20, config.memory);
    assertEquals(2, config.harts);
    assertEquals(3, config.seed);
    assertEquals(EngineMode.INTERPRETER, config.engine);
    assertTrue(config.legacyVirtio);
    assertEquals(new Run.Limits(5, 50_000_000, 4096, 200.5, 200), run.limits());
  }

  @ParameterizedTest
  @CsvSource({"ucore-lab2,25", "ucore-lab3,30", "ucore-lab5,130"})
  void examplesAreWorthWhatTheCourseGives(String lab, int points) throws Exception {
    Path file = Guests.root().resolve("examples/" + lab + "/grade.toml");
    Stream<Check> checks =
        CheckFile.read(file, warnings::add).runs().stream().flatMap(run -> run.checks().stream());
    assertEquals(points, checks.mapToDouble(check -> check.points().doubleValue()).sum());
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "GBK,false"
  })
  void everyWayOfSavingReadsAlike(String charset, boolean marked) throws Exception {
    String text = (marked ? "\ufeff" : "") + SMALL.replace("\n", "\r\n");
    Run run = read(text.getBytes(Charset.forName(charset))).runs().get(0);
    assertEquals("实验二", run.name());
    assertTrue(run.checks().get(0).expected().get(0).get(0).matches("你好，世界"));
    assertEquals(charset.equals("GBK") ? 1 : 0, warnings.size());
  }

  @Test
  void anotherCodePageIsRefusedAtItsLine() {
    assertRefused("\n\n# café au lait\n".getBytes(ISO_8859_1), 3, "save the file as UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          run   | guest-time = 3            | did you mean 'guest_time'?
          run   | harts = 9                 | from 1 to 8
          run   | harts = "2"               | a whole number
          run   | memory = "lots"           | 4M to 64G
          run   | timeout = 0               | above zero
          run   | timeout = nan             | must be from 0
          run   | engine = "fast"           | one of auto
          run   | symbols = 'bin\\kernel'   | with /
          run   | script = [{ send = "x" }] | its keys are wait, type
          run   | script = [{}]             | needs 'type'
          run   | image = "again"           | not valid TOML
          check | expects = ["x"]           | did you mean 'expect'?
          check | points = -1               | must be from 0
          check | forbid = [""]             | not empty
          check | forbid = [1]              | a list of texts
          check | forbid = [“x”]            | plain ASCII
          check | expect_regex = ["\\d"]    | 'single quotes'
          check | expect_regex = ['f(']     | bad regular expression
          """)
  void aMistakeIsReportedWithItsLineAndCause(String table, String mistake, String cause) {
    byte[] text = SMALL.replace("# " + table, mistake).getBytes(UTF_8);
    assertRefused(text, table.equals("run") ? 4 : 8, cause);
  }

  @Test
  void aFileThatCannotGradeIsRefused() {
    assertRefused(new byte[0], 1, "nothing to grade");
    assertRefused("version = 2\nnovelty = 1".getBytes(UTF_8), 1, "newer emu");
    assertRefused((SMALL + SMALL).getBytes(UTF_8), 10, "another run");
    assertRefused(SMALL.replace("expect", "#").getBytes(UTF_8), 6, "tests nothing");
    assertRefused(SMALL.replace("image", "#").getBytes(UTF_8), 1, "no kernel");
    assertRefused(("[defaults]\nharts = 0\n" + SMALL).getBytes(UTF_8), 2, "from 1 to 8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "((a{1000}){1000}){1000}",
        "a{999}\\Q\\E{999}\\Q\\E{999}",
        "(?i)\u1c80",
        "(?i)[\\x{100}-\\x{2000}]",
        "(?i)[a-\u2000]"
      })
  void aRegexThatWouldNotCompileInTimeIsRefused(String regex) {
    assertThrows(IllegalArgumentException.class, () -> LinePattern.regex(regex));
  }

  @Test
  void aRegexThatBacktracksElsewhereEnds() {
    assertFalse(LinePattern.regex("(a+)+(.*a){20}b").matches("a".repeat(100_000)));
    assertTrue(
        LinePattern.regex("(?i)(0x[0-9a-f]{16} ?){2}").matches("0X0123456789ABCDEF".repeat(2)));
  }

  @Test
  void aDamagedFileIsReadOrRefusedButNeverCrashes() throws Exception {
    byte[] original = Files.readAllBytes(FIXTURE);
    String troublemakers = "[]{}\"'=.,\\\n#0-e";
    Random random = new Random(4);
    int refused = 0;
    for (int round = 0; round < 500; round++) {
      byte[] bytes = original.clone();
      bytes[random.nextInt(bytes.length)] =
          (byte) troublemakers.charAt(random.nextInt(troublemakers.length()));
      try {
        read(bytes);
      } catch (SetupException e) {
        assertTrue(e.getMessage().matches(".*grade\\.toml:\\d+: .*"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 100);
  }
}
