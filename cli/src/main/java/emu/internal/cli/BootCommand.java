package emu.internal.cli;

import emu.internal.debugger.crash.Verdict;
import emu.internal.machine.Clock;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code emu boot}. */
@Command(
    name = "boot",
    description = "Boot a kernel, with its console on this terminal.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:The guest powered off or halted for good, or --guest-time ran out.",
      "1:The guest reported failure.",
      "2:Bad usage or input.",
      "3:The guest crashed.",
      "124:--timeout ran out."
    })
final class BootCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "IMAGE",
      description = "A raw image or ELF; compressed or not; or a zip or tar that holds one.")
  String image = "";

  @Mixin MachineOptions machine = new MachineOptions();

  @Mixin DebugOptions debug = new DebugOptions();

  @Mixin RecordOptions recording = new RecordOptions();

  @Mixin TraceOptions trace = new TraceOptions();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Switch between harts at random points, the same ones for the same N.")
  long seed;

  @Option(
      names = "--guest-time",
      paramLabel = "SECONDS",
      description = "Stop after this much guest time, and skip idle time.")
  @Nullable Double guestTime;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up after this much real time.")
  @Nullable Double timeout;

  @Option(
      names = "--clock",
      paramLabel = "guest|host",
      description = "Count instructions (the default), or follow real time.")
  String clock = "guest";

  @Option(names = "--stats", description = "Print counts and speed at the end.")
  boolean stats;

  @Override
  public Integer call() throws SetupException {
    if (!clock.equals("guest") && !clock.equals("host")) {
      throw new SetupException("--clock is guest or host, not '" + clock + "'");
    }
    MachineConfig config = machine.toConfig(image);
    config.seed = seed;
    config.hostClock = clock.equals("host");

    Session session = new Session(config);
    session.limits.paceIdle = guestTime == null;
    if (guestTime != null) {
      session.limits.cycles = Clock.cyclesIn(positive("--guest-time", guestTime));
    }
    if (timeout != null) {
      session.limits.timeOutIn(positive("--timeout", timeout));
    }
    trace.addTo(session.tools);
    debug.applyTo(session);
    recording.applyTo(session, config);
    if (stats) {
      session.tools.add(new Statistics());
    }
    return exitCode(session.run());
  }

  private static double positive(String option, double seconds) throws SetupException {
    if (seconds > 0) {
      return seconds;
    }
    throw new SetupException(option + " needs a number of seconds above zero, such as 2.5");
  }

  private static int exitCode(Verdict verdict) {
    return switch (verdict.kind()) {
      case NORMAL -> ExitCode.OK;
      case FAILURE -> ExitCode.FAILURE;
      case CRASH -> ExitCode.CRASH;
      case TIMEOUT -> ExitCode.TIMEOUT;
    };
  }
}
