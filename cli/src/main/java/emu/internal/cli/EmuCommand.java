package emu.internal.cli;

import emu.internal.machine.SetupException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The whole command line of {@code emu}. */
@Command(
    name = "emu",
    description = "A RISC-V emulator for operating-system courses.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = EmuCommand.VersionLine.class,
    sortOptions = false,
    subcommands = {
      BootCommand.class,
      AllocCheckCommand.class,
      DoctorCommand.class,
      GradeCommand.class,
    })
final class EmuCommand {
  static CommandLine commandLine() {
    return new CommandLine(new EmuCommand())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setErr(new PrintWriter(Messages.ERR, true, StandardCharsets.UTF_8));
  }

  static int execute(String[] args) throws SetupException {
    CommandLine line = commandLine();
    if (args.length == 0) {
      line.usage(line.getErr());
      return ExitCode.BAD_INPUT;
    }
    try {
      return line.getExecutionStrategy().execute(line.parseArgs(args));
    } catch (ParameterException e) {
      throw new SetupException(explain(e));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SetupException setup) {
        throw setup;
      }
      throw e.getCause() instanceof RuntimeException bug ? bug : e;
    }
  }

  private static String explain(ParameterException e) {
    String help = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      help = "did you mean " + String.join(" or ", unmatched.getSuggestions()) + "? Or " + help;
    }
    return e.getMessage() + "; " + help;
  }

  /** Supplies {@code --version}. */
  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"emu " + Version.number()};
    }
  }
}
