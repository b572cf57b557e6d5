package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Programs;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * When the launcher of a checkout builds. A stand-in for Maven copies the real build and counts.
 */
class FirstUseIT {
  private static final String PRELUDE =
      """
      PATH=$PWD/tools:$PATH
      emu() { 'my clone/bin/qemu-system-riscv64' -version | grep -c QEMU; }
      """;

  private Shell shell;

  @BeforeEach
  void makeCheckout(@TempDir Path home) {
    shell = new Shell(home);
    shell.output(
        """
        mkdir 'my clone'; cd 'my clone'; mkdir -p .git cli/src/main
        cp -R "$CHECKOUT/bin" "$CHECKOUT/scripts" .
        touch .git/index pom.xml cli/pom.xml cli/src/main/Main.java
        """);
    shell.writeProgram(
        "tools/mvn",
        """
        echo build >>"$HOME/builds"; [ ! -e "$HOME/broken" ] || exit 1
        sleep 1; mkdir -p cli/target/lib
        cp "$CHECKOUT"/cli/target/lib/*.jar "$CHECKOUT"/cli/target/lib/*.options cli/target/lib
        """);
  }

  private String stdout(String script) {
    return shell.run(PRELUDE + script).checkedOutput().strip().replace('\n', ' ');
  }

  @Test
  void firstRunsAtOnceShareOneBuild() {
    assertEquals("1 1 1 build", stdout("emu & emu & emu; wait; cat builds"));
  }

  @Test
  void aPullThatChangesSourcesBuildsAgain() {
    assertEquals("1 1 build", stdout("emu; touch 'my clone/.git/index'; emu; cat builds"));
    String pull = "touch 'my clone/cli/src/main/Main.java' 'my clone/.git/index';";
    assertEquals("1 1 build build", stdout(pull + "emu; emu; cat builds"));
  }

  @Test
  void aFailedOrKilledBuildIsTriedAgain() {
    Programs.Result failed = shell.run(PRELUDE + "touch broken; 'my clone/bin/emu' --version");
    assertEquals(2, failed.exitCode());
    assertTrue(failed.stderr().contains("the build failed"), failed.stderr());
    String deadOwner = "ln -s \"$(sh -c 'echo $$')\" 'my clone/cli/target/build.lock';";
    assertEquals("1 build build", stdout(deadOwner + "rm broken; emu; cat builds"));
  }
}
