package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lab2 boot is mostly class loading, so what it loads stands in for a timed test. */
class StartUpIT {
  /** The libraries, the compiler, and our lambdas: the first of each costs tens of milliseconds. */
  private static final Pattern COSTLY =
      Pattern.compile(
          "^(picocli|org|com\\.google|emu\\.internal\\.core\\.jit)\\.|^emu\\..*\\$\\$Lambda");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "emu boot best-fit.img --memory=8G --harts 1",
        "qemu-system-riscv64 -machine virt -nographic -bios default"
            + " -device loader,file=best-fit.img,addr=0x80200000",
      })
  void aLab2BootLoadsNothingCostly(String command, @TempDir Path home) {
    String script =
        """
        cp "$CHECKOUT"/test-images/prebuilt/best-fit.* .
        EMU_JAVA_OPTS='-Demu.cache= -Xlog:class+load:file=classes:none' "$CHECKOUT"/bin/%s >out 2>&1
        grep -q 'check_alloc_page() succeeded' out; cut -d' ' -f1 classes
        """;
    List<String> loaded = new Shell(home).output(script.formatted(command)).lines().toList();
    assertTrue(loaded.contains(Session.class.getName()));
    assertEquals(List.of(), loaded.stream().filter(COSTLY.asPredicate()).toList());
  }
}
