package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuLimitTest {
  private static Machine boot(Path image) throws SetupException {
    MachineConfig config = new MachineConfig();
    config.image = image;
    return Machine.create(config, OutputStream.nullOutputStream());
  }

  private static Stop.Reason runForOneSecondOfCpu(Machine machine) {
    RunLimits limits = new RunLimits();
    CpuLimit.apply(1, limits);
    return machine.run(limits).reason();
  }

  @Test
  void anIdleGuestStopsAfterExactlyThatMuchIdleTime() throws SetupException, IOException {
    try (Machine machine = boot(Guests.built("timer.img"))) {
      assertEquals(Stop.Reason.GUEST_TIME, runForOneSecondOfCpu(machine));
      assertEquals(Clock.CYCLES_PER_SECOND, machine.clock.idleCycles());
    }
  }

  @Test
  void aBusyGuestIsNotCutShortByItsOwnClock(@TempDir Path folder)
      throws SetupException, IOException {
    String countThenPowerOff = "li t0, 55000000; 1: addi t0, t0, -1; bnez t0, 1b; li a7, 8; ecall";
    try (Machine machine = boot(CrossCompiler.in(folder).assembleElf("busy", countThenPowerOff))) {
      assertEquals(Stop.Reason.POWER_OFF, runForOneSecondOfCpu(machine));
      assertTrue(machine.clock.seconds() > 1);
    }
  }
}
