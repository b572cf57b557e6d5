package emu.internal.benchmarks.compare;

import static emu.internal.benchmarks.compare.Arguments.require;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code benchmarks/run compare}. */
@Command(
    name = "compare",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Times bin/emu and QEMU in pairs, and checks that their results agree.")
@SuppressWarnings("NullAway.Init") // picocli fills in the spec.
final class CompareCommand implements Callable<Integer> {
  private static final List<String> SUITE =
      List.of("alloc", "calls", "chase", "bytes", "float", "syscalls");
  private static final Pattern SUITE_RESULT = Pattern.compile("^result: ");

  @Parameters(
      paramLabel = "WORKLOAD",
      description = "alloc, calls, chase, bytes, float or syscalls (default: all, unless --image).")
  List<String> workloads = new ArrayList<>();

  @Option(names = "--pairs", paramLabel = "N", description = "Runs of each side (default: 5).")
  int pairs = 5;

  @Option(names = "--short", description = "Take the workloads' short variants, as a quick check.")
  boolean shortVariants;

  @Option(names = "--engine", paramLabel = "auto|interpreter|jit", description = "emu's engine.")
  EngineMode engine = EngineMode.AUTO;

  @Option(names = "--image", paramLabel = "FILE", description = "Any other kernel. Repeatable.")
  List<Path> images = new ArrayList<>();

  @Option(
      names = "--agree",
      paramLabel = "REGEX",
      description =
          "The console lines that must agree (default: the line of --until, or else a workload's"
              + " result, or all that an --image prints).")
  @Nullable Pattern agree;

  @Option(
      names = "--qemu",
      paramLabel = "PROGRAM",
      description = "The QEMU to run (default: ${DEFAULT-VALUE}).")
  String qemu = "/usr/bin/qemu-system-riscv64"; // The one on the PATH may well be ours.

  @Option(
      names = "--peer",
      paramLabel = "NAME=COMMAND",
      description =
          "A further emulator. COMMAND is split at spaces, and may hold {image}, {harts}, {memory}"
              + " and {disk}. Repeatable.")
  Map<String, String> peers = new LinkedHashMap<>();

  @Mixin final Board board = new Board();
  @Mixin final Dialogue dialogue = new Dialogue();

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For a run (default: 1800).")
  double timeout = 1800;

  @Spec CommandSpec spec;

  private record Workload(String name, Path image, @Nullable Pattern result) {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(pairs > 0 && timeout > 0, "--pairs and --timeout must be above 0");
    for (String template : peers.values()) {
      require(template.contains("{image}"), "--peer's command needs {image} in it");
      require(board.disk != null || !template.contains(Stopwatch.DISK), "{disk} needs --disk");
    }
    List<Workload> chosen = chooseWorkloads();
    Path disk = board.disk == null ? null : Arguments.file(board.disk);
    Stopwatch watch = new Stopwatch(dialogue, disk, timeout);
    String method = describeMethod();

    PrintWriter progress = spec.commandLine().getErr();
    Table table = new Table(sides(chosen.get(0).image()).stream().map(Side::name).toList());
    boolean complete = true;
    for (Workload workload : chosen) {
      try {
        table.add(workload.name(), measure(workload, watch, progress));
      } catch (InvalidRun e) {
        progress.println("benchmarks/run: " + e.getMessage());
        complete = false;
      }
    }
    // A mean without the workloads that failed would pass for the whole suite's.
    String results = table.markdown(complete);
    if (!results.isEmpty()) {
      spec.commandLine().getOut().println(results + "\n" + method);
    }
    return complete ? 0 : 1;
  }

  private List<Workload> chooseWorkloads() {
    List<Workload> chosen = new ArrayList<>();
    for (String word : workloads.isEmpty() && images.isEmpty() ? SUITE : workloads) {
      String name = word.replaceFirst("^bench-", "");
      require(
          SUITE.contains(name),
          "'%s' is not one of %s; give a file with --image".formatted(word, SUITE));
      String guest = "bench-" + name + (shortVariants ? "-short" : "");
      chosen.add(new Workload(guest, Guests.built(guest + ".img"), SUITE_RESULT));
    }
    for (Path image : images) {
      chosen.add(new Workload(String.valueOf(image.getFileName()), Arguments.file(image), null));
    }
    return chosen;
  }

  private List<Side> sides(Path image) {
    List<Side> sides = new ArrayList<>();
    sides.add(new Side("emu", board.emu(image, engine)));
    sides.add(new Side("QEMU", board.qemu(qemu, image)));
    peers.forEach((name, template) -> sides.add(new Side(name, board.peer(template, image))));
    return sides;
  }

  private List<List<Run>> measure(Workload workload, Stopwatch watch, PrintWriter progress)
      throws IOException, InterruptedException, InvalidRun {
    Pattern lines =
        agree != null ? agree : dialogue.until != null ? dialogue.until : workload.result();
    List<Run> soFar = new ArrayList<>();
    Pairs.Check sameAsFirst =
        (side, run) -> {
          soFar.add(run);
          Agreement.check(lines, soFar.get(0).console(), run.console());
        };
    return Pairs.run(workload.name(), sides(workload.image()), pairs, watch, sameAsFirst, progress);
  }

  private String describeMethod() {
    String version = Programs.run(qemu, "--version").checkedOutput().lines().findFirst().orElse("");
    return "Pairs: %d. Engine: %s. Java %s. %s. Host CPUs: %d."
        .formatted(
            pairs,
            engine.name().toLowerCase(Locale.ROOT),
            Runtime.version(),
            version,
            Runtime.getRuntime().availableProcessors());
  }
}
