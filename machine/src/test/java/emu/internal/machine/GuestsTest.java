package emu.internal.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guests of test-images, whose README says what each checks. Each runs on both engines. */
class GuestsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hello",
        "page-fault",
        "user-mode",
        "sbi-legacy",
        "sbi-base",
        "sbi-time",
        "sbi-ipi",
        "sbi-rfence",
        "sbi-srst",
        "sbi-hsm",
        "sbi-dbcn",
        "rule01-paging-switch",
        "rule01-linux-style",
        "rule02-coherent-tlb",
        "rule03-satp-mode",
        "rule04-accessed-dirty",
        "rule05-code-changes",
        "rule07-entry-state",
        "rule09-legacy-calls",
        "rule11-device-tree",
        "rule12-time"
      })
  void supervisorGuestPassesItsChecks(String name) {
    assertPassed(run(name, Stop.Reason.POWER_OFF, config -> {}));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rule06-pmp", "rule08-reset"})
  void machineGuestPassesItsChecks(String name) {
    assertPassed(
        run(name, Stop.Reason.POWER_OFF, config -> config.firmware = MachineConfig.Firmware.NONE));
  }

  @Test
  void aSecondHartStartsAndStops() {
    String console = run("sbi-hsm", Stop.Reason.POWER_OFF, config -> config.harts = 2);
    assertTrue(console.endsWith("ok: it stops\r\npassed\r\n"), console);
  }

  @Test
  void theFirmwareAddsOnlyCarriageReturns() {
    assertEquals("Hello from S-mode.\r\npassed\r\n", run("hello", Stop.Reason.POWER_OFF, c -> {}));
    assertTrue(run("rule09-legacy-calls", Stop.Reason.POWER_OFF, c -> {}).contains("你好，世界\r\n"));
  }

  @ParameterizedTest
  @ValueSource(longs = {64, 1024, 8192})
  void theDeviceTreeGivesTheSizeOfRam(long mebibytes) {
    String console =
        run("rule11-device-tree", Stop.Reason.POWER_OFF, config -> config.memory = mebibytes << 20);
    assertTrue(console.contains(mebibytes + " MiB at 0x80000000"), console);
    assertPassed(console);
  }

  @ParameterizedTest
  @ValueSource(strings = {"first-fit", "best-fit", "buddy", "slub"})
  void rawLab2KernelChecksItsAllocatorAndHalts(String name) {
    String console =
        run(name, Stop.Reason.HALTED, config -> config.image = Guests.built(name + ".img"));
    assertTrue(console.contains("check_alloc_page() succeeded!"), console);
  }

  @ParameterizedTest
  @ValueSource(strings = {"alloc", "calls", "chase", "bytes", "float", "syscalls"})
  void benchmarkWorkloadGivesOneResult(String name) {
    String console = run("bench-" + name + "-short", Stop.Reason.POWER_OFF, config -> {});
    assertTrue(console.contains("result: "), console);
  }

  @Test
  void guestsThatDieEndEachInTheirOwnWay() {
    assertTrue(run("panic", Stop.Reason.HALTED, c -> {}).contains("assertion failed"));
    assertTrue(run("trap-loop", Stop.Reason.TRAP_LOOP, c -> {}).contains("null pointer"));
    assertTrue(run("failure", Stop.Reason.FAILURE, c -> {}).contains("reporting failure"));
  }

  private static void assertPassed(String console) {
    assertTrue(console.replace("\r", "").endsWith("\npassed\n"), console);
  }

  private static String run(String name, Stop.Reason ending, Consumer<MachineConfig> change) {
    Rig interpreted = run(name, ending, change, EngineMode.INTERPRETER);
    Rig compiled = run(name, ending, change, EngineMode.JIT);
    assertEquals(Map.of(), Rig.differences(interpreted.state(), compiled.state()));
    return compiled.output();
  }

  private static Rig run(
      String name, Stop.Reason ending, Consumer<MachineConfig> change, EngineMode engine) {
    MachineConfig config = Rig.guest(name, engine);
    change.accept(config);
    Rig rig = new Rig(config);
    assertEquals(ending, rig.runToSecond(30).reason(), engine + ":\n" + rig.output());
    return rig;
  }
}
