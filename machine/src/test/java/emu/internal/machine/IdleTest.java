package emu.internal.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Idle guest time is skipped, and a guest that nothing can wake has halted. */
class IdleTest {
  @TempDir Path directory;

  @OnBothEngines
  void eachKindOfIdleLoopTicksOnTimeAndCostsFewSteps(EngineMode engine) {
    for (String guest : List.of("timer", "timer-wfi", "timer-poll")) {
      Rig rig = new Rig(Rig.guest(guest, engine));
      assertEquals(Stop.Reason.GUEST_TIME, rig.runToSecond(3.5).reason());
      assertEquals(3, rig.output().lines().filter("100 ticks"::equals).count(), guest);
      assertEquals(3.5, rig.machine.clock.seconds());
      long busy = Clock.cyclesIn(3.5);
      assertTrue(rig.machine.steps() < busy / 20, guest + " took " + rig.machine.steps());
    }
  }

  @OnBothEngines
  void aLoopThatChangesNothingHalts(EngineMode engine) {
    for (String loop :
        List.of(
            "j .",
            "1: wfi; j 1b",
            "auipc a0, 1; 1: ld a1, (a0); beqz a1, 1b",
            "auipc a0, 1; 1: sd a0, (a0); sd zero, (a0); j 1b")) {
      MachineConfig config = Rig.assembled(directory, engine, loop);
      config.harts = 3;
      assertEquals(Stop.Reason.HALTED, new Rig(config).runToStep(50_000_000).reason(), loop);
    }
  }

  @OnBothEngines
  void aLoopThatOnlyLooksIdleRunsToItsEnd(EngineMode engine) {
    String countsInMemory =
        """
        auipc a0, 1; li a2, 300000
        1: ld a1, (a0); addi a1, a1, 1; sd a1, (a0); beq a1, a2, power_off; li a1, 0; j 1b
        """;
    String watchesTime =
        """
        li a2, 100000
        1: rdtime a1; bgeu a1, a2, power_off; li a1, 0; j 1b
        """;
    String watchesMtime =
        """
        li a0, 0x200bff8; li a2, 100000
        1: ld a1, (a0); bgeu a1, a2, power_off; li a1, 0; j 1b
        """;
    String watchesAMaskedInterrupt =
        """
        li a0, 0x2004000; li a1, 10000000; sd a1, (a0)
        1: csrr a1, mip; beqz a1, 1b
        """;
    String unmasksForOneInstruction =
        """
        li a0, 0x2004000; li a1, 10000000; sd a1, (a0)
        lla a0, power_off; csrw mtvec, a0; li a0, 0x80; csrw mie, a0
        1: .rept 9; nop; .endr; csrsi mstatus, 8; csrci mstatus, 8; j 1b
        """;
    for (String loop :
        List.of(
            countsInMemory,
            watchesTime,
            watchesMtime,
            watchesAMaskedInterrupt,
            unmasksForOneInstruction)) {
      Rig rig = new Rig(Rig.assembled(directory, engine, loop));
      assertEquals(Stop.Reason.POWER_OFF, rig.runToStep(20_000_000).reason(), loop);
    }
  }

  @Test
  void pacingMakesIdleTimeTakeRealTimeAndChangesNothingElse() {
    Rig skipped = new Rig(Rig.guest("timer-wfi", EngineMode.AUTO));
    skipped.runToSecond(0.305);
    Rig paced = new Rig(Rig.guest("timer-wfi", EngineMode.AUTO));
    RunLimits limits = new RunLimits();
    limits.cycles = Clock.cyclesIn(0.305);
    limits.paceIdle = true;
    long start = System.nanoTime();
    paced.machine.run(limits);
    assertTrue(System.nanoTime() - start > 200_000_000);
    assertEquals(Map.of(), Rig.differences(skipped.state(), paced.state()));
  }

  @Test
  void theHostClockMakesGuestTimeRealTime() {
    MachineConfig config = Rig.guest("timer", EngineMode.AUTO);
    config.hostClock = true;
    Rig rig = new Rig(config);
    long start = System.nanoTime();
    assertEquals(Stop.Reason.GUEST_TIME, rig.runToSecond(0.3).reason());
    assertTrue(System.nanoTime() - start > 200_000_000);
  }
}
