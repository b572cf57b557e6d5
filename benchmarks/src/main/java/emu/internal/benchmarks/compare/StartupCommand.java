package emu.internal.benchmarks.compare;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code benchmarks/run startup}. */
@Command(
    name = "startup",
    sortOptions = false,
    description = "Times a boot by each launcher against an empty Java program.")
@SuppressWarnings("NullAway.Init") // picocli fills in the image and the spec.
final class StartupCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "IMAGE",
      description = "A kernel that halts or powers off, as lab2 does.")
  Path image;

  @Option(names = "--pairs", paramLabel = "N", description = "Runs of each side (default: 21).")
  int pairs = 21;

  @Option(names = "--memory", paramLabel = "SIZE", description = "RAM (default: 128M).")
  String memory = "128M";

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For a run (default: 60).")
  double timeout = 60;

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Arguments.require(pairs > 0 && timeout > 0, "--pairs and --timeout must be above 0");
    Path kernel = Arguments.file(image);
    Side empty = new Side("empty Java", emptyProgram());
    Board board = new Board();
    board.memory = memory;
    Side emu = new Side("emu", board.emu(kernel, EngineMode.AUTO));
    String qemuName = "qemu-system-riscv64";
    Side qemu = new Side(qemuName, board.qemu(Board.launcher(qemuName), kernel));
    List<Side> sides = List.of(empty, emu, qemu);

    Stopwatch watch = new Stopwatch(new Dialogue(), null, timeout);
    PrintWriter progress = spec.commandLine().getErr();
    Table table = new Table(sides.stream().map(Side::name).toList());
    try {
      // One round that does not count fills the page cache, and shows what a boot prints.
      Run first = Pairs.run("warm-up", sides, 1, watch, (side, run) -> {}, progress).get(1).get(0);
      Pairs.Check booted =
          (side, run) -> {
            if (!side.equals(empty)) {
              Agreement.check(null, first.console(), run.console());
            }
          };
      String name = String.valueOf(image.getFileName());
      table.add(name, Pairs.run(name, sides, pairs, watch, booted, progress));
    } catch (InvalidRun e) {
      progress.println("benchmarks/run: " + e.getMessage());
      return 1;
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%s%nPairs: %d. Java %s.%n", table.markdown(false), pairs, Runtime.version());
    return 0;
  }

  /** The same Java as the launchers find, with its default options. */
  private static List<String> emptyProgram() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = Guests.root().resolve("benchmarks/target/classes").toString();
    return List.of(java, "-cp", classes, EmptyProgram.class.getName());
  }
}
