package emu.internal.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.mmu.Watchpoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.io.TempDir;

/** A run depends on the guest, its input and the seed, and on nothing else. */
class RepeatabilityTest {
  private static final long SHARED = 0x80001000L;

  /** Each of three harts adds 1 to three counters 2,000 times: racily, by LR/SC, and locked. */
  private static final String RACE =
      """
      li s0, 0x80001000; li s1, 2000; li s2, 1; addi s3, s0, 8; addi s4, s0, 24; addi s5, s0, 32
      1: ld a0, (s0); addi a0, a0, 1; sd a0, (s0)
      2: lr.d a0, (s3); addi a0, a0, 1; sc.d a0, a0, (s3); bnez a0, 2b
      3: amoswap.d a0, s2, (s4); bnez a0, 3b
      ld a0, 16(s0); addi a0, a0, 1; sd a0, 16(s0); sd zero, (s4)
      addi s1, s1, -1; bnez s1, 1b
      amoadd.d a0, s2, (s5); li a1, 2; beq a0, a1, power_off
      j .
      """;

  @TempDir Path directory;

  @OnBothEngines
  void seedsFlushOutARaceAndRepeatItButNeverBreakAtomics(EngineMode engine) {
    MachineConfig config = Rig.assembled(directory, engine, RACE);
    config.harts = 3;
    Set<Long> racyTotals = new HashSet<>();
    for (config.seed = 0; config.seed < 8; config.seed++) {
      Rig rig = new Rig(config);
      assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(10).reason());
      racyTotals.add(rig.machine.ram.read(SHARED, 8));
      assertEquals(6000, rig.machine.ram.read(SHARED + 8, 8), "another hart's store fails an SC");
      assertEquals(6000, rig.machine.ram.read(SHARED + 16, 8));
      Rig again = new Rig(config);
      again.runToSecond(10);
      assertSameState(rig, again);
    }
    assertTrue(racyTotals.size() > 4, racyTotals.toString());
  }

  @OnBothEngines
  void stoppingAndResumingChangesNothing(EngineMode engine) {
    for (MachineConfig config : guests(engine)) {
      Rig straight = start(config);
      Stop end = straight.runToSecond(1.5);
      Rig stopped = start(config);
      Random random = new Random(1);
      for (int i = 0; i < 400 && stopped.machine.steps() < straight.machine.steps() / 2; i++) {
        RunLimits limits = new RunLimits();
        limits.cycles = Math.min(Clock.cyclesIn(1), stopped.machine.clock.cycles() + 77_777);
        limits.steps = stopped.machine.steps() + 1 + random.nextInt(1 << random.nextInt(12));
        if (random.nextInt(10) == 0) {
          stopped.machine.pause();
        }
        stopped.machine.run(limits);
      }
      assertEquals(end, stopped.runToSecond(1.5));
      assertSameState(straight, stopped);
    }
  }

  @OnBothEngines
  void breakpointsAndWatchpointsChangeNothing(EngineMode engine) {
    MachineConfig config = Rig.assembled(directory, engine, RACE);
    config.harts = 3;
    config.seed = 5;
    Rig straight = new Rig(config);
    straight.runToSecond(10);
    Rig debugged = new Rig(config);
    debugged.runToStep(20_000);
    debugged.machine.setBreakpoints(List.of(debugged.machine.currentHart().pc));
    debugged.machine.setWatchpoints(List.of(new Watchpoint(SHARED + 8, 8, false, true)));
    Set<Stop.Reason> seen = new HashSet<>();
    while (!seen.contains(Stop.Reason.POWER_OFF) && !seen.contains(Stop.Reason.GUEST_TIME)) {
      seen.add(debugged.runToSecond(10).reason());
    }
    assertTrue(seen.containsAll(List.of(Stop.Reason.BREAKPOINT, Stop.Reason.WATCHPOINT)));
    assertSameState(straight, debugged);
  }

  @OnBothEngines
  void steppingThroughTheSwitchToPagingIsTheSameAsRunning(EngineMode engine) {
    Rig straight = new Rig(Rig.guest("best-fit", engine));
    straight.runToStep(500);
    Rig stepped = new Rig(Rig.guest("best-fit", engine));
    for (int step = 1; step <= 500; step++) {
      stepped.runToStep(step);
    }
    assertTrue(stepped.machine.currentHart().pc < 0, "it has reached the high addresses");
    assertSameState(straight, stepped);
  }

  @OnBothEngines
  void rewindingRepeatsThePastWithItsInputAndPrintsNothingTwice(EngineMode engine) {
    for (MachineConfig config : guests(engine)) {
      Rig straight = start(config);
      Stop end = straight.runToSecond(1.5);
      Rig rig = start(config);
      List<Snapshot> snapshots = new ArrayList<>();
      for (int quarter = 0; quarter < 4; quarter++) {
        rig.runToStep(straight.machine.steps() * quarter / 4);
        snapshots.add(rig.machine.snapshot());
      }
      for (int index : new int[] {2, 0, 3, 1}) {
        snapshots.get(index).rewind();
        assertEquals(snapshots.get(index).steps, rig.machine.steps());
        assertEquals(end, rig.runToSecond(1.5));
        assertSameState(straight, rig);
      }
    }
  }

  @OnBothEngines
  void aRestoredSnapshotCanTakeANewCourse(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("shell", engine));
    rig.runToSecond(1);
    Snapshot prompt = rig.machine.snapshot();
    rig.type("exit\n");
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(10).reason());
    prompt.restore();
    rig.type("echo b\n");
    assertEquals(Stop.Reason.HALTED, rig.runToSecond(10).reason());
    assertEquals("$ exit\r\necho b\r\nb\r\n$ ", rig.output());
  }

  @OnBothEngines
  void machinesInOneJvmDoNotDisturbEachOther(EngineMode engine) throws Exception {
    List<Callable<Rig>> runs = new ArrayList<>();
    for (MachineConfig config : guests(engine)) {
      runs.add(
          () -> {
            Rig rig = start(config);
            rig.runToSecond(1.5);
            return rig;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Rig>> together = threads.invokeAll(runs);
    threads.shutdown();
    for (int i = 0; i < runs.size(); i++) {
      assertSameState(runs.get(i).call(), together.get(i).get());
    }
  }

  private List<MachineConfig> guests(EngineMode engine) {
    List<MachineConfig> guests = new ArrayList<>();
    guests.add(Rig.assembled(directory, engine, RACE));
    guests.get(0).seed = 3;
    for (String name : List.of("timer", "shell", "rule10-monitor", "user-mode", "sbi-hsm")) {
      guests.add(Rig.guest(name, engine));
    }
    guests.forEach(config -> config.harts = 3);
    return guests;
  }

  private static Rig start(MachineConfig config) {
    Rig rig = new Rig(config);
    rig.type("echo one\necho two\nexit\n");
    return rig;
  }

  private static void assertSameState(Rig expected, Rig actual) {
    assertEquals(
        Map.of(),
        Rig.differences(expected.state(), actual.state()),
        "" + expected.machine.config.image);
  }
}
