package emu.internal.grader;

import static emu.internal.grader.Desk.assertHas;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.grader.Desk.Outcome;
import emu.internal.grader.classroom.Shard;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.machine.SetupException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeClassTest {
  private static final String CHECKS =
      """
      [[run]]
      name = "lab"
      image = "bin/k.img"
      guest_time = 0.05
      output_bytes = 2000
      # more
      check = [{ name = "greets", points = 10, expect = "Hello from S-mode." }]
      """;

  @TempDir Path folder;
  private Desk desk;
  private byte[] good;

  @BeforeEach
  void setUp() throws IOException {
    desk = new Desk(folder);
    good = Files.readAllBytes(Guests.built("hello.img"));
  }

  private Path put(String name, byte[] bytes) throws IOException {
    Path file = folder.resolve("class").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes);
  }

  /** As Chinese Windows makes one. */
  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes, Charset.forName("GBK"))) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** The shell can make names that Java cannot in every locale. */
  private void shell(String command) {
    Programs.run("sh", "-c", "cd \"$0\" && " + command, folder.resolve("class").toString())
        .checkedOutput();
  }

  private Outcome grade(String checks, Consumer<Grading> options) throws Exception {
    return desk.grade(
        checks,
        g -> {
          g.submissions = folder.resolve("class");
          g.csv = folder.resolve("book.csv");
          options.accept(g);
        });
  }

  /** Each row's score and remark, by name. */
  private Map<String, String> gradebook() throws IOException {
    String text = desk.read("book.csv");
    assertTrue(text.startsWith("\ufeffHand-in,Score,Possible,lab: greets,Remark\r\n"), text);
    Map<String, String> rows = new TreeMap<>();
    for (CSVRecord row : CSVParser.parse(text.substring(text.indexOf('\n') + 1), CSVFormat.EXCEL)) {
      rows.put(row.get(0), (row.get(1) + " " + row.get(4)).trim());
    }
    return rows;
  }

  @Test
  void everyShapeOfHandInIsFound() throws Exception {
    put("flat/bin/k.img", good);
    put("flat.zip", zip(Map.of("bin/k.img", good)));
    put("deep/os/lab2/bin/k.img", good);
    put("deep/os/lab2/old/bin/k.img", new byte[1]);
    put("windows.ZIP", zip(Map.of("实验\\bin\\k.img", good, "报告.pdf", new byte[9])));
    put("wrapped/upload.zip", zip(Map.of("lab/bin/k.img", good)));
    put("twice.zip", zip(Map.of("inner.zip", zip(Map.of("bin/k.img", good)))));
    put(".DS_Store", new byte[1]);
    shell("tar czf tarred.tar.gz flat && cp -r flat \"$(printf '\\345\\274\\240')\"");
    shell("cp flat.zip \"$(printf '\\300\\356').zip\"");
    Outcome outcome = grade(CHECKS, g -> g.logs = folder.resolve("logs"));
    assertTrue(outcome.passed(), outcome.out());
    assertEquals(
        List.of("deep", "flat", "flat.zip", "tarred", "twice", "windows", "wrapped", "张", "李"),
        List.copyOf(gradebook().keySet()));
    assertHas(outcome.err(), "] 9/9");
    assertHas(desk.read("logs/deep/report.txt"), "Total Score: 10/10");
    assertHas(desk.read("logs/deep/lab.log"), "Hello");
  }

  @Test
  void aBadHandInLosesOnlyItsOwnMarks() throws Exception {
    CrossCompiler compiler = CrossCompiler.in(folder);
    Path sound = put("sound/bin/k.img", good);
    put("hangs/bin/k.img", compiler.assemble("1: addi a0, a0, 1; j 1b"));
    put("floods/bin/k.img", compiler.assemble("1: li a0, 65; li a7, 1; ecall; add s0,s0,1; j 1b"));
    put("crashes/bin/k.img", Files.readAllBytes(Guests.built("trap-loop.img")));
    put("cut.zip", Arrays.copyOf(zip(Map.of("bin/k.img", good)), 200));
    put("essay.txt", "not a kernel".getBytes(UTF_8));
    put("lacking/readme", good);
    put("two.zip", zip(Map.of("a/bin/k.img", good, "b/bin/k.img", good)));
    put("clash.zip", zip(Map.of("bin/k.img", good, "bin/k.img/bin/x", good)));
    Files.createSymbolicLink(put("borrows/bin/x", good).resolveSibling("k.img"), sound);
    shell("mkdir -p pipe/bin && mkfifo pipe/bin/k.img");

    assertHas(grade(CHECKS, g -> {}).out(), "Full marks: 1 of 11 hand-ins");
    Map<String, String> rows = gradebook();
    assertEquals("10", rows.remove("sound"));
    rows.values().forEach(row -> assertTrue(row.startsWith("0 ") && !row.contains("/tmp"), row));
    assertHas(rows.get("hangs"), "guest time");
    assertHas(rows.get("floods"), "more than 2000 bytes");
    assertHas(rows.get("crashes"), "fault");
    assertHas(rows.get("cut"), "cut.zip");
    assertHas(rows.get("essay.txt"), "not a zip or tar");
    assertHas(rows.get("lacking"), "has no bin/k.img");
    assertHas(rows.get("two"), "both a and b");
    assertHas(rows.get("clash"), "cannot be opened");
    assertHas(rows.get("borrows"), "not a plain file inside");
    assertHas(rows.get("pipe"), "not a plain file inside");
  }

  @Test
  void buildsRunInACopyAndOnlyFromTheTeachersFile() throws Exception {
    byte[] makefile = "all:\n\tmkdir bin && cp source bin/k.img\n".getBytes(UTF_8);
    Path escape = folder.resolve("escaped");
    put("folder/lab/Makefile", makefile);
    put("folder/lab/source", good);
    put("folder/lab/grade.toml", CHECKS.replace("# more", "build = 'false'").getBytes(UTF_8));
    String climbing = "../".repeat(12) + escape;
    put("zip.zip", zip(Map.of("Makefile", makefile, "source", good, climbing, good)));
    Outcome outcome = grade(CHECKS.replace("# more", "build = 'make'"), g -> {});
    assertTrue(outcome.passed(), outcome.out());
    assertFalse(Files.exists(folder.resolve("class/folder/lab/bin")));
    assertFalse(Files.exists(escape));
  }

  @Test
  void aLandmarkPicksOneLabOfSeveral() throws Exception {
    put("s.zip", zip(Map.of("a/bin/k.img", new byte[4], "b/bin/k.img", good, "b/mm/pmm.c", good)));
    assertTrue(grade("landmark = 'mm/pmm.c'\n" + CHECKS, g -> {}).passed());
  }

  @Test
  void noNameBecomesAFormulaOrAnotherNumber() throws Exception {
    for (String name : List.of("=1+1", "@a", " -2", "a;=1", "007", "2-3", "2210001", "a,\"b\"")) {
      put(name + "/bin/k.img", good);
    }
    grade(CHECKS, g -> {});
    assertEquals(
        List.of("' -2", "'007", "'2-3", "'=1+1", "'@a", "2210001", "a,\"b\"", "a;'=1"),
        List.copyOf(gradebook().keySet()));
  }

  @Test
  void shardsCoverTheClassOnce() throws Exception {
    List<String> names = List.of("a", "b", "c", "d", "e");
    for (String name : names) {
      put(name + "/bin/k.img", good);
    }
    List<String> graded = new ArrayList<>();
    for (int number = 1; number <= 3; number++) {
      Shard shard = Shard.parse(number + "/3");
      grade(CHECKS, g -> g.shard = shard);
      graded.addAll(gradebook().keySet());
    }
    assertEquals(List.of("a", "d", "b", "e", "c"), graded);
    assertThrows(SetupException.class, () -> Shard.parse("0/3"));
  }

  @Test
  void theTeachersMistakeCostsNobodyMarks() throws Exception {
    put("a/bin/k.img", good);
    String missing = "firmware = '" + folder.resolve("missing.bin") + "'";
    assertThrows(SetupException.class, () -> grade(CHECKS.replace("# more", missing), g -> {}));
    assertThrows(SetupException.class, () -> grade(CHECKS.replace("bin/", "../"), g -> {}));
    assertFalse(Files.exists(folder.resolve("book.csv")));
  }

  @Test
  void reportsDoNotDependOnTheNumberOfJobs() throws Exception {
    byte[] crashing = Files.readAllBytes(Guests.built("panic.img"));
    for (int i = 0; i < 300; i++) {
      put("s" + i + ".zip", zip(Map.of("bin/k.img", i % 7 == 0 ? crashing : good)));
    }
    List<String> reports = new ArrayList<>();
    for (int jobs : new int[] {1, 8}) {
      Outcome outcome =
          grade(
              CHECKS,
              g -> {
                g.jobs = jobs;
                g.json = folder.resolve("json");
                g.junit = folder.resolve("xml");
              });
      reports.add(outcome.out() + desk.read("book.csv") + desk.read("json") + desk.read("xml"));
    }
    assertHas(reports.get(0), "Full marks: 257 of 300");
    assertEquals(reports.get(0), reports.get(1));
  }
}
