package emu.internal.machine.jit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When code is compiled, and what keeps compiled code within bounds. */
class CompiledCodeTest {
  private static final int A0 = 10;
  private static final long PLENTY = 1_000_000_000;

  @TempDir Path directory;

  @Test
  void aShortBootCompilesNothing() {
    Rig rig = new Rig(Rig.guest("first-fit", EngineMode.AUTO));
    assertEquals(Stop.Reason.HALTED, rig.runToStep(PLENTY).reason());
    assertEquals(0, rig.machine.engine.regionsCompiled());
  }

  /** Only this mode leaves rare paths out of regions, and compiles them again when they are not. */
  @ParameterizedTest
  @ValueSource(strings = {"alloc", "calls", "bytes", "float"})
  void regionsShapedByTheProfileGiveWhatTheInterpreterDoes(String workload) {
    Rig interpreted = new Rig(Rig.guest("bench-" + workload, EngineMode.INTERPRETER));
    Rig compiled = new Rig(Rig.guest("bench-" + workload, EngineMode.AUTO));
    assertEquals(interpreted.runToStep(30_000_000), compiled.runToStep(30_000_000));
    assertEquals(Map.of(), Rig.differences(interpreted.state(), compiled.state()));
    assertTrue(compiled.machine.engine.regionsCompiled() > 0);
  }

  @Test
  void aMillionNestedCallsFitInASmallJavaStack() throws Exception {
    Rig rig =
        compiled(
            """
            li sp, 0x84000000; li a0, 0; li a1, 1000000
            call sum
            j power_off
            sum: beqz a1, 1f
            addi sp, sp, -16; sd ra, (sp); sd a1, 8(sp); addi a1, a1, -1
            call sum
            ld ra, (sp); ld a1, 8(sp); addi sp, sp, 16; add a0, a0, a1
            1: ret
            """);
    FutureTask<Stop> run = new FutureTask<>(() -> rig.runToStep(PLENTY));
    new Thread(null, run, "small stack", 512 << 10).start();
    assertEquals(Stop.Reason.POWER_OFF, run.get().reason());
    assertEquals(500_000_500_000L, rig.machine.harts.get(0).registers[A0]);
  }

  @Test
  void callersSeeMemoryThatGrewWhileTheirCalleeRan() {
    Rig rig =
        compiled(
            """
            li a0, 0; li a1, 0x80100000; li a2, 0x82900000; li a3, 4096; lla a4, touch
            1: jalr a4
            ld t0, (a1); add a0, a0, t0; add a1, a1, a3; bne a1, a2, 1b
            j power_off
            touch: li t0, 3; sd t0, (a1); ret
            """);
    assertEquals(Stop.Reason.POWER_OFF, rig.runToStep(PLENTY).reason());
    assertEquals(3 * 0x2800, rig.machine.harts.get(0).registers[A0]);
  }

  @Test
  void aGuestThatKeepsWritingNewCodeLeavesABoundedNumberOfClasses() {
    int functions = 9000;
    ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
    int before = classes.getLoadedClassCount();
    // Each function is "addi a0, a0, 1; ret", at an address of its own.
    Rig rig =
        compiled(
            """
            li a0, 0; li a1, 0x80100000; li a2, 0x80100000 + 8 * %d; li a3, 0x0000806700150513
            1: sd a3, (a1); li a4, 8
            2: jalr a1; addi a4, a4, -1; bnez a4, 2b
            addi a1, a1, 8; bne a1, a2, 1b
            j power_off
            """
                .formatted(functions));
    assertEquals(Stop.Reason.POWER_OFF, rig.runToStep(PLENTY).reason());
    System.gc();
    assertTrue(classes.getLoadedClassCount() - before < functions * 2 / 3);
    assertTrue(rig.machine.engine.regionsCompiled() > functions * 9 / 10);
    assertEquals(8L * functions, rig.machine.harts.get(0).registers[A0]);
  }

  private Rig compiled(String assembly) {
    return new Rig(Rig.assembled(directory, EngineMode.JIT, assembly));
  }
}
