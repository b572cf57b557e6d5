package emu.internal.benchmarks.compare;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The whole-process commands of {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    subcommands = {CompareCommand.class, StartupCommand.class})
public final class Main {
  @Option(names = "--help", usageHelp = true, scope = ScopeType.INHERIT, description = "Show this.")
  boolean help;

  private Main() {}

  public static void main(String[] args) {
    Runtime.getRuntime().addShutdownHook(new Thread(Main::killEmulators));
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, args) -> refuse(e.getCommandLine(), e))
        .setExecutionExceptionHandler((e, command, parsed) -> refuse(command, e));
  }

  private static int refuse(CommandLine command, Exception cause) {
    command.getErr().println("benchmarks/run: " + cause.getMessage());
    return CommandLine.ExitCode.USAGE;
  }

  private static void killEmulators() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
