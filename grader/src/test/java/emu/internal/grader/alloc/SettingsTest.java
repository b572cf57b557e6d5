package emu.internal.grader.alloc;

import static emu.internal.grader.alloc.Kernels.assertHas;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.grader.alloc.AllocCheck.Outcome;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.guests.Guests;
import emu.internal.guests.Programs;
import emu.internal.machine.MachineConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;

  private static void assertCannotCheck(AllocCheck.Result result, String... parts) {
    assertEquals(Outcome.CANNOT_CHECK, result.outcome(), result.text());
    assertHas(result.summary(), parts);
  }

  private static MachineConfig machine(String guest) {
    MachineConfig config = new MachineConfig();
    config.image = Guests.built(guest + ".elf");
    return config;
  }

  @ParameterizedTest
  @CsvSource({
    "first-fit, BEST_FIT, FAULT",
    "best-fit, FIRST_FIT, FAULT",
    "first-fit, BUDDY, FAULT",
    "bug-worst-fit, ANY, SOUND",
    "slub, BUDDY, SOUND"
  })
  void aGivenPolicyOverridesTheName(String guest, Policy policy, Outcome outcome) {
    AllocCheck.Result result = Kernels.check(guest, settings -> settings.policy = policy);
    assertEquals(outcome, result.outcome(), result.text());
    assertHas(result.text(), "policy " + policy + ", as asked");
  }

  @ParameterizedTest
  @ValueSource(strings = {"slub", "bug-small-node", "bug-boundary-tag", "bug-short-remainder"})
  void bothEnginesGiveTheSameReport(String guest) {
    MachineConfig config = machine(guest);
    config.engine = EngineMode.INTERPRETER;
    String interpreted = AllocCheck.run(config, new AllocCheck.Settings()).text();
    config.engine = EngineMode.JIT;
    assertEquals(interpreted, AllocCheck.run(config, new AllocCheck.Settings()).text());
  }

  @Test
  void aRawImageNeedsItsSymbols() throws IOException {
    assertEquals(Outcome.SOUND, Kernels.check(Guests.built("buddy.img"), s -> {}).outcome());
    Path alone = Files.copy(Guests.built("buddy.img"), folder.resolve("alone.img"));
    assertCannotCheck(Kernels.check(alone, s -> {}), "no symbols", "--symbols");
  }

  @Test
  void withoutDwarfTheUserSaysThatFreeTakesTheSize() {
    Path stripped = folder.resolve("pool.elf");
    String pool = Guests.built("sound-pool.elf").toString();
    Programs.run("riscv64-unknown-elf-strip", "-g", "-o", stripped.toString(), pool)
        .checkedOutput();
    AllocCheck.Result result =
        Kernels.check(
            stripped,
            settings -> {
              Kernels.usePool(settings);
              settings.freeTakesSize = true;
            });
    assertEquals(Outcome.SOUND, result.outcome(), result.text());
    assertHas(result.text(), "pool_free takes the size");
  }

  @Test
  void whatCannotBeCheckedComesWithItsCure() {
    assertCannotCheck(Kernels.check("hello"), "neither pmm_manager nor kmalloc", "--alloc");
    assertCannotCheck(Kernels.check("kmalloc-dropped", s -> s.alloc = "kmalloc"), "-u kmalloc");
    assertCannotCheck(Kernels.check("kmalloc-unused", s -> s.alloc = "kmalloc"), "--start-at");
    assertCannotCheck(Kernels.check("slub", s -> s.alloc = "alloc_pages"), "size in bytes");
    assertCannotCheck(Kernels.check("slub", s -> s.startAt = "kern_init"), "never reached");
  }

  @Test
  void objectsThatNobodyAskedAboutAreOnlyAWarning() {
    AllocCheck.Result result = Kernels.check("kmalloc-unused");
    assertEquals(Outcome.SOUND, result.outcome());
    assertHas(result.text(), "warning: objects were not checked: kmalloc serves nothing");
  }

  @Test
  void runningOutOfRealTimeAccusesNobody() {
    assertCannotCheck(AllocCheck.run(machine("buddy"), new AllocCheck.Settings(), 0), "'timeout'");
  }

  @Test
  void watchingRecordsTheKernelsOwnCalls() {
    AllocCheck.Result result = Kernels.check("slub", settings -> settings.watch = true);
    assertEquals(Outcome.SOUND, result.outcome(), result.text());
    assertEquals(2, result.sections().size());
    result.sections().forEach(section -> assertTrue(section.callsMade > 100, result.text()));
    assertHas(result.text(), "on the kernel's own calls", "none crashed");
  }

  @Test
  void watchingReportsAPanicInsideACall() {
    AllocCheck.Result result = Kernels.check("bug-stale-flag", settings -> settings.watch = true);
    assertEquals(Outcome.FAULT, result.outcome(), result.text());
    assertHas(result.text(), "panic: ", "In the kernel's own call number ");
  }
}
