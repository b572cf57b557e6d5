package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the manual true. To write an example:
 *
 * <ul>
 *   <li>A block fenced as {@code console} is run. Lines that start with "$ " are commands, and the
 *       rest is what they print on either stream. "..." stands for any text in a line or, alone,
 *       for any lines. A command must succeed, unless the next one is {@code echo $?}.
 *   <li>A page's commands share one shell, in a scratch folder that has the checkout's {@code bin},
 *       {@code examples} and {@code test-images}, with the guests built and {@code bin} on PATH.
 *   <li>A block fenced as, say, {@code toml file=grade.toml} is saved there under that name.
 *   <li>Other code, which needs a course's kernel or a keyboard, is not run, but its {@code emu}
 *       and {@code qemu-system-riscv64} lines must parse.
 * </ul>
 */
class ManualIT {
  private static final String PAGES = "emu.internal.cli.ManualPage#all";
  private static final String SHOW_STATUS = "echo $?";
  private static final String SAVE_AS = " file=";

  @ParameterizedTest
  @MethodSource(PAGES)
  void commandsPrintWhatIsShown(ManualPage page, @TempDir Path home) throws IOException {
    StringBuilder script =
        new StringBuilder(
            """
            mkdir work; cd work; ln -s "$CHECKOUT/bin" "$CHECKOUT/examples" "$CHECKOUT/test-images" .
            PATH=$PWD/bin:$PATH; status=0; set +e
            """);
    List<ShownCommand> commands = new ArrayList<>();
    for (ManualPage.Block block : page.blocks()) {
      if (block.label().contains(SAVE_AS)) {
        String name = block.label().split(SAVE_AS)[1];
        script.append("cat >'%s' <<'END OF FILE'\n%sEND OF FILE\n".formatted(name, block.body()));
      } else if (block.label().equals("console")) {
        for (ShownCommand shown : ShownCommand.parse(block.body())) {
          script.append(
              """
              (exit $status); { %s
              } >"$HOME/%2$d.out" 2>&1; status=$?; echo $status >"$HOME/%2$d.status"
              """
                  .formatted(shown.command(), commands.size()));
          commands.add(shown);
        }
      }
    }
    // JUnit warns of each link that it has to clear away.
    new Shell(home).output(script + "find \"$HOME\" -type l -delete");

    for (int i = 0; i < commands.size(); i++) {
      ShownCommand shown = commands.get(i);
      String printed = Files.readString(home.resolve(i + ".out"));
      String account = page + ": $ " + shown.command() + "\n" + printed;
      assertTrue(shown.allows(printed), account + "is not what the page shows");
      if (i + 1 == commands.size() || !commands.get(i + 1).command().equals(SHOW_STATUS)) {
        assertEquals("0", Files.readString(home.resolve(i + ".status")).strip(), account);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyCommandLineParses(ManualPage page) {
    for (List<String> call : page.launcherCalls()) {
      String[] args = call.subList(1, call.size()).toArray(String[]::new);
      assertDoesNotThrow(
          () ->
              call.get(0).equals("emu")
                  ? EmuCommand.commandLine().parseArgs(args)
                  : QemuOptions.parse(args),
          page + ": " + String.join(" ", call));
    }
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyLinkLeadsSomewhere(ManualPage page) throws IOException {
    for (String link : page.links()) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
      assertTrue(Files.exists(target), page + " links to " + link);
      assertTrue(
          parts.length == 1 || ManualPage.read(target).anchors().contains(parts[1]),
          page + " links to " + link);
    }
  }
}
