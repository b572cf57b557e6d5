package emu.internal.cli;

import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Turns the command line's description into emu(1). Picocli's own generator writes AsciiDoc, which
 * would bring a Ruby interpreter into the build.
 */
final class ManPage {
  private static final String ENDING =
      """
      .SH ENVIRONMENT
      .TP
      .B JAVA_HOME
      The Java to run on, 17 or newer. Without it, the first one on PATH.
      .TP
      .B EMU_JAVA_OPTS
      More options for Java, such as \\-Xmx2g.
      .SH FILES
      .TP
      .IR lib/cache ", or else " $XDG_CACHE_HOME/emu " or " ~/.cache/emu
      Class data that shortens the start. It is safe to delete.
      .SH SEE ALSO
      .B qemu\\-system\\-riscv64 \\-help
      lists the QEMU options that emu's second launcher takes.
      The manual is in the installation's docs folder.
      """;

  private final StringBuilder page = new StringBuilder();

  private ManPage() {}

  static String of(CommandSpec emu, String version, String date) {
    ManPage man = new ManPage();
    man.request("TH EMU 1 " + date + " \"emu " + version + "\"");
    man.request("nh");
    man.request("ad l");
    man.request("SH NAME");
    man.text("emu - " + String.join(" ", emu.usageMessage().description()));
    man.request("SH SYNOPSIS");
    man.text("emu COMMAND [OPTION]... [ARGUMENT]...");
    man.request("SH OPTIONS");
    emu.options().forEach(man::argument);
    man.request("SH COMMANDS");
    man.subcommands(emu);
    return man.page + ENDING;
  }

  private void subcommands(CommandSpec parent) {
    for (CommandLine line : parent.subcommands().values().stream().distinct().toList()) {
      CommandSpec command = line.getCommandSpec();
      if (command.usageMessage().hidden()) {
        continue;
      }
      Help help = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF));
      request("SS " + escape(help.abbreviatedSynopsis().strip()));
      text(String.join(" ", command.usageMessage().description()).replace("%n", " "));
      command.positionalParameters().forEach(this::argument);
      command.options().stream().filter(option -> !isStandard(option)).forEach(this::argument);
      for (Map.Entry<String, String> code : command.usageMessage().exitCodeList().entrySet()) {
        item("Exit code " + code.getKey(), code.getValue());
      }
      subcommands(command);
    }
  }

  private static boolean isStandard(OptionSpec option) {
    return option.usageHelp() || option.versionHelp();
  }

  private void argument(ArgSpec argument) {
    if (argument.hidden()) {
      return;
    }
    String term = argument.paramLabel();
    if (argument instanceof OptionSpec option) {
      term = String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + term);
    }
    item(term, String.join(" ", argument.description()));
  }

  private void item(String term, String meaning) {
    request("TP");
    page.append("\\fB").append(escape(term)).append("\\fR\n");
    text(meaning);
  }

  private void request(String request) {
    page.append('.').append(request).append('\n');
  }

  /** A line that began with a dot would be taken for a request. */
  private void text(String text) {
    page.append(text.startsWith(".") ? "\\&" : "").append(escape(text)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq").replace('\n', ' ');
  }
}
