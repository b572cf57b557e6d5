package emu.internal.grader.checkfile;

import emu.internal.core.EngineMode;
import emu.internal.grader.Printable;
import emu.internal.grader.alloc.AllocCheck;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.board.MemoryMap;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;

/** Version 1 of the format: every key, its default and its bounds. Keys are never taken away. */
final class CheckFileReader {
  static final List<String> FILE_KEYS = keys("version landmark defaults run");
  static final List<String> RUN_KEYS =
      keys(
          "name image symbols build firmware initrd append disks virtio_legacy memory harts seed"
              + " engine guest_time instructions output_bytes timeout build_timeout stop_at script"
              + " check");
  static final List<String> STEP_KEYS = keys("wait type");
  static final List<String> CHECK_KEYS =
      keys("name points expect expect_regex forbid forbid_regex ordered allocator");
  static final List<String> ALLOCATOR_KEYS =
      keys("policy alloc free free_takes_size start_at seed seeds");

  private static final int VERSION = 1;
  private static final int MOST_SEEDS = 1000;
  private static final int MIB = 1 << 20;

  private CheckFileReader() {}

  private static List<String> keys(String words) {
    return List.of(words.split(" "));
  }

  static CheckFile read(Path file, Consumer<String> warnings) throws SetupException {
    Table top = parse(file, SavedText.read(file, warnings));
    long version = top.integer("version", VERSION, 1, Long.MAX_VALUE);
    if (version > VERSION) {
      throw top.error("version", "version " + version + " needs a newer emu; this one reads 1");
    }
    top.allowOnly("the top level", FILE_KEYS);
    Table defaults = top.table("defaults");
    if (defaults != null) {
      defaults.allowOnly("[defaults]", RUN_KEYS.subList(1, RUN_KEYS.size()));
    }
    List<Check> commonChecks = new ArrayList<>();
    Set<String> commonNames = new HashSet<>();
    if (defaults != null) {
      commonChecks = checks(defaults, commonNames);
    }

    List<Run> runs = new ArrayList<>();
    Set<String> runNames = new HashSet<>();
    for (Table table : top.tables("run")) {
      table.allowOnly("[[run]]", RUN_KEYS);
      String name = name(table, "run", runNames);
      List<Check> checks = checks(table, new HashSet<>(commonNames));
      checks.addAll(commonChecks);
      runs.add(run(name, table.over(defaults), List.copyOf(checks)));
    }
    if (runs.isEmpty()) {
      throw top.error("run", "there is nothing to grade; add a [[run]] with a name and an image");
    }
    Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
    return new CheckFile(folder, landmark(top, runs.get(0)), List.copyOf(runs));
  }

  private static Table parse(Path file, String text) throws SetupException {
    TomlParseResult toml;
    try {
      toml = Toml.parse(text);
    } catch (StackOverflowError e) {
      throw new SetupException(file + ": brackets are nested too deeply; is this a check file?");
    }
    Table top = new Table(file, toml, 1, null);
    if (toml.hasErrors()) {
      TomlParseError first = toml.errors().get(0);
      int line = first.position().line();
      String source = text.lines().skip(line - 1L).findFirst().orElse("");
      String problem = Printable.line(String.valueOf(first.getMessage()));
      throw top.error(line, "not valid TOML: " + problem + syntaxHint(source, problem));
    }
    return top;
  }

  private static String syntaxHint(String line, String problem) {
    if (problem.contains("escape")) {
      return "; put text that has backslashes in 'single quotes'";
    } else if (line.chars().anyMatch(c -> "“”‘’，＝［］【】\u00a0\u3000".indexOf(c) >= 0)) {
      return "; retype the line's quotes, commas and spaces in plain ASCII";
    }
    return "";
  }

  private static Path landmark(Table top, Run first) throws SetupException {
    Path landmark = top.path("landmark");
    if (landmark == null) {
      return first.build() == null ? first.machine().image().normalize() : Path.of("Makefile");
    } else if (landmark.isAbsolute() || landmark.normalize().startsWith("..")) {
      throw top.error("landmark", "'landmark' must be a path inside a hand-in, such as Makefile");
    }
    return landmark.normalize();
  }

  private static String name(Table table, String what, Set<String> taken) throws SetupException {
    String name = table.text("name", "");
    if (name.isBlank() || !name.equals(Printable.escaped(name))) {
      throw table.error("name", "this " + what + " needs a name of one line: name = \"...\"");
    } else if (!taken.add(name)) {
      throw table.error("name", "another " + what + " is named '" + name + "'; rename one");
    }
    return name;
  }

  private static Run run(String name, Table table, List<Check> checks) throws SetupException {
    MachineSettings machine = machine(table);
    if (checks.isEmpty()) {
      throw table.error("name", "this run has no checks; add a [[run.check]] below it");
    }
    Run.Limits limits =
        new Run.Limits(
            table.seconds("guest_time", 10),
            table.integer("instructions", RunLimits.NONE, 1, Long.MAX_VALUE),
            (int) table.integer("output_bytes", MIB, 1, 16 * MIB),
            table.seconds("timeout", 300),
            table.seconds("build_timeout", 300));
    return new Run(
        name, table.text("build"), machine, limits, table.text("stop_at"), script(table), checks);
  }

  private static MachineSettings machine(Table table) throws SetupException {
    Path image = table.path("image");
    if (image == null) {
      throw table.error("image", "this run has no kernel; add image = \"bin/ucore.img\"");
    }
    List<Path> disks = new ArrayList<>();
    for (Table.Item<String> disk : table.texts("disks")) {
      disks.add(table.path(disk));
    }
    if (disks.size() > MemoryMap.VIRTIO_SLOTS) {
      throw table.error("disks", "the machine takes " + MemoryMap.VIRTIO_SLOTS + " disks at most");
    }
    return new MachineSettings(
        image,
        table.path("symbols"),
        Objects.requireNonNullElse(table.path("firmware"), Path.of("default")),
        table.path("initrd"),
        List.copyOf(disks),
        table.text("append", ""),
        memory(table),
        (int) table.integer("harts", 1, 1, MachineConfig.MAX_HARTS),
        table.integer("seed", 0, Long.MIN_VALUE, Long.MAX_VALUE),
        table.flag("virtio_legacy"),
        Objects.requireNonNullElse(table.choice("engine", EngineMode.class), EngineMode.AUTO));
  }

  private static long memory(Table table) throws SetupException {
    String size = String.valueOf(Objects.requireNonNullElse(table.get("memory"), "128M"));
    long bytes;
    try {
      bytes = MachineConfig.parseMemory(size);
    } catch (SetupException e) {
      bytes = 0;
    }
    if (bytes < MachineConfig.MIN_MEMORY || bytes > MachineConfig.MAX_MEMORY || bytes % 4096 != 0) {
      throw table.error("memory", "'memory' must be a size from 4M to 64G, such as \"128M\"");
    }
    return bytes;
  }

  private static List<Run.Step> script(Table run) throws SetupException {
    List<Run.Step> steps = new ArrayList<>();
    List<Table> tables = run.tables("script");
    for (Table table : tables) {
      table.allowOnly("a script's step", STEP_KEYS);
      Run.Step step = new Run.Step(table.text("wait", "").replace("\r", ""), table.text("type"));
      if (step.type() == null && (step.waitFor().isEmpty() || steps.size() < tables.size() - 1)) {
        throw table.error("type", "this step needs 'type'; only the last may just 'wait'");
      }
      steps.add(step);
    }
    return List.copyOf(steps);
  }

  private static List<Check> checks(Table owner, Set<String> names) throws SetupException {
    List<Check> checks = new ArrayList<>();
    for (Table table : owner.tables("check")) {
      table.allowOnly("[[run.check]]", CHECK_KEYS);
      checks.add(check(name(table, "check", names), table));
    }
    return checks;
  }

  private static Check check(String name, Table table) throws SetupException {
    List<LinePattern> texts = patterns(table, "expect", LinePattern::substring);
    List<LinePattern> regexes = patterns(table, "expect_regex", LinePattern::regex);
    List<LinePattern> forbidden = patterns(table, "forbid", LinePattern::substring);
    forbidden.addAll(patterns(table, "forbid_regex", LinePattern::regex));
    Table allocator = table.table("allocator");
    if (texts.isEmpty() && regexes.isEmpty() && forbidden.isEmpty() && allocator == null) {
      throw table.error("name", "this check tests nothing; add expect = [\"...\"]");
    }
    BigDecimal points = BigDecimal.valueOf(table.number("points", 1));
    return new Check(
        name,
        points,
        List.of(texts, regexes),
        table.flag("ordered"),
        forbidden,
        allocator == null ? null : allocator(allocator));
  }

  private static AllocCheck.Settings allocator(Table table) throws SetupException {
    table.allowOnly("'allocator'", ALLOCATOR_KEYS);
    AllocCheck.Settings settings = new AllocCheck.Settings();
    settings.policy = table.choice("policy", Policy.class);
    settings.alloc = table.text("alloc");
    settings.free = table.text("free");
    settings.freeTakesSize = table.flag("free_takes_size");
    settings.startAt = table.text("start_at");
    settings.seed = table.integer("seed", settings.seed, Long.MIN_VALUE, Long.MAX_VALUE);
    settings.seeds = (int) table.integer("seeds", settings.seeds, 1, MOST_SEEDS);
    return settings;
  }

  private static List<LinePattern> patterns(
      Table table, String key, Function<String, LinePattern> compiler) throws SetupException {
    List<LinePattern> patterns = new ArrayList<>();
    for (Table.Item<String> item : table.texts(key)) {
      String text = item.value().replace("\r", "");
      if (text.isEmpty() || text.contains("\n")) {
        throw table.error(item.line(), "each item of '" + key + "' must be one line, not empty");
      }
      try {
        patterns.add(compiler.apply(text));
      } catch (IllegalArgumentException e) {
        throw table.error(item.line(), String.valueOf(e.getMessage()));
      }
    }
    return patterns;
  }
}
