package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;

class PlainBootLineTest {
  private static final String[] WORDS =
      ("--lint|--wait|--disk-snapshot|--disk|--disk=a=b|--seed|--gdb|--trace|--engine|--engine=jit"
              + "|--harts=3|--harts=|--stats=false|--symbols=--stats|interpreter|3|010|"
              + "a.img|b c.img|@file|boot|--symbols|--memory|--firmware|--guest-time|--timeout|--stats"
              + "|--harts|--help|--memory=1G|--|-|-1||none|64M|2.5|1e3| 2|2f|NaN|0x10|true|\"q\"")
          .split("\\|");

  @Test
  void theUsualLinesNeedNoPicocli() {
    for (String line :
        List.of(
            "boot k.img",
            "boot --memory 8G k.img --guest-time 2.5 --timeout 9 --stats",
            "boot kernel --firmware=none --harts=3 --disk fs.img --engine jit")) {
      assertNotNull(PlainBootLine.parse(line.split(" ")), line);
    }
  }

  @Test
  void whateverItAcceptsPicocliReadsTheSameWay() {
    Random random = new Random(1);
    CommandLine picocli = EmuCommand.commandLine();
    for (int compared = 0; compared < 1000; ) {
      String[] args = new String[3 + random.nextInt(5)];
      Arrays.setAll(args, i -> i == 0 ? "boot" : WORDS[random.nextInt(WORDS.length)]);
      BootCommand plain = PlainBootLine.parse(args);
      if (plain != null) {
        compared++;
        Object parsed = picocli.parseArgs(args).subcommand().commandSpec().userObject();
        assertEquals(settings(parsed), settings(plain), Arrays.toString(args));
      }
    }
  }

  private static List<String> settings(Object command) {
    List<String> settings = new ArrayList<>();
    for (ArgSpec arg : CommandLine.Model.CommandSpec.forAnnotatedObject(command).args()) {
      settings.add(arg.paramLabel() + "=" + arg.getValue());
    }
    return settings;
  }
}
