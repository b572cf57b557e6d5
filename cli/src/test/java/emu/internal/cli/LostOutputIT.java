package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Programs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A full disk is an error with one message. A reader that has gone is no error. */
class LostOutputIT {
  private static final String PRELUDE =
      """
      PATH=$CHECKOUT/bin:$PATH; cp "$CHECKOUT"/test-images/prebuilt/best-fit.* .
      cat >grade.toml <<'END'
      [[run]]
      name = "lab2"
      image = "best-fit.img"
      check = [{ name = "boots", expect = ["succeeded"] }]
      END
      # Descriptor 4 is a pipe whose reader has already gone.
      mkfifo pipe; exec 3<>pipe 4>pipe 3<&-
      """;

  @TempDir Path home;

  private Programs.Result run(String script) {
    return new Shell(home).run(PRELUDE + script);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "emu boot best-fit.img >/dev/full",
        "emu boot best-fit.img --trace sbi --trace-file /dev/full",
        "emu grade >/dev/full",
        "emu grade --json /dev/full",
        "emu alloc-check best-fit.elf --watch >/dev/full",
        "emu --help >/dev/full",
        "qemu-system-riscv64 -help >/dev/full",
        "qemu-system-riscv64 -kernel best-fit.img -serial file:/dev/full",
      })
  void aFullDiskIsNamed(String command) {
    Programs.Result result = run(command);
    assertNotEquals(0, result.exitCode());
    List<String> said = result.stderr().lines().toList();
    assertEquals(1, said.size(), result.stderr());
    assertTrue(said.get(0).matches("emu: .*No space left on device.*"), result.stderr());
  }

  @Test
  void aClosedPipeEndsAGuestThatWouldPrintForEver() {
    Programs.Result result = run("emu boot \"$CHECKOUT\"/test-images/target/guests/timer.img >&4");
    assertEquals(new Programs.Result(0, "", ""), result);
  }

  @Test
  void aClosedPipeCostsNoReport() {
    Programs.Result result = run("emu grade --json report.json >&4; grep -q boots report.json");
    assertEquals(new Programs.Result(0, "", ""), result);
  }
}
