package emu.internal.cli;

import emu.internal.grader.alloc.AllocCheck;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code emu alloc-check}. */
@Command(
    name = "alloc-check",
    description = "Find the bugs in a kernel's page and object allocators.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:No fault was found.", "1:A fault was found.", "2:It cannot be checked."})
final class AllocCheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "KERNEL", description = "An ELF, or an image with symbols.")
  String kernel = "";

  @Option(
      names = "--policy",
      paramLabel = "first-fit|best-fit|buddy|any",
      description = "What the page allocator must do (default: by its name).")
  @Nullable String policy;

  @Option(
      names = "--alloc",
      paramLabel = "SYMBOL",
      description = "The function that allocates an object (default: kmalloc).")
  @Nullable String alloc;

  @Option(
      names = "--free",
      paramLabel = "SYMBOL",
      description = "The function that frees one (default: kfree).")
  @Nullable String free;

  @Option(names = "--free-takes-size", description = "Its second argument is the object's size.")
  boolean freeTakesSize;

  @Option(
      names = "--start-at",
      paramLabel = "SYMBOL",
      description = "Start when the kernel reaches this function.")
  @Nullable String startAt;

  @Option(names = "--seed", paramLabel = "N", description = "Choose the workloads (default: 1).")
  long seed = 1;

  @Option(names = "--seeds", paramLabel = "COUNT", description = "Try this many, counting up.")
  int seeds = 1;

  @Option(names = "--watch", description = "Record the kernel's own calls instead of making any.")
  boolean watch;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Draw the calls as a page.")
  @Nullable String report;

  @Mixin MachineOptions machine = new MachineOptions();

  @Override
  public Integer call() throws SetupException {
    // Calls are made and taken back, which a disk must not remember.
    machine.diskSnapshot = true;
    MachineConfig config = machine.toConfig(kernel);
    Path page = report == null ? null : reportFile(report);
    AllocCheck.Result result = AllocCheck.run(config, settings());
    if (result.outcome() == AllocCheck.Outcome.CANNOT_CHECK) {
      throw new SetupException(result.summary());
    }
    System.out.writeBytes(result.text().getBytes(StandardCharsets.UTF_8));
    System.out.flush();
    if (page != null) {
      try {
        Files.writeString(page, result.html());
      } catch (IOException e) {
        throw new SetupException(
            "cannot write " + page + "; give --report a file that can be made");
      }
    }
    return result.outcome() == AllocCheck.Outcome.SOUND ? ExitCode.OK : ExitCode.FAILURE;
  }

  /** Insisting on the ending keeps a slip of the hand from overwriting a kernel. */
  private static Path reportFile(String name) throws SetupException {
    if (!name.endsWith(".html") && !name.endsWith(".htm")) {
      throw new SetupException("--report needs a name that ends in .html, not '" + name + "'");
    }
    return MachineOptions.path(name);
  }

  private AllocCheck.Settings settings() throws SetupException {
    if (seeds < 1) {
      throw new SetupException("--seeds needs a count of 1 or more");
    }
    AllocCheck.Settings settings = new AllocCheck.Settings();
    settings.policy = policy == null ? null : Policy.parse(policy);
    settings.alloc = alloc;
    settings.free = free;
    settings.freeTakesSize = freeTakesSize;
    settings.startAt = startAt;
    settings.seed = seed;
    settings.seeds = seeds;
    settings.watch = watch;
    return settings;
  }
}
