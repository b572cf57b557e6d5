package emu.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes a release's man page and shell completion. The build runs this. */
public final class ShellHelp {
  private ShellHelp() {}

  /** Takes the {@code share} folder, the version, and the release's ISO 8601 time. */
  public static void main(String[] args) throws IOException {
    Path share = Path.of(args[0]);
    String date = args[2].substring(0, args[2].indexOf('T'));
    CommandLine emu = EmuCommand.commandLine();
    write(share.resolve("man/man1/emu.1"), ManPage.of(emu.getCommandSpec(), args[1], date));
    // Picocli turns file names off for options that are strings, as all of our file names are.
    String completion = AutoComplete.bash("emu", emu).replaceAll(".*compopt \\+o default\n", "");
    write(share.resolve("bash-completion/completions/emu"), completion);
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
