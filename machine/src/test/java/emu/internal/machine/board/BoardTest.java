package emu.internal.machine.board;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Programs;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.OnBothEngines;
import emu.internal.machine.Rig;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import emu.internal.mmu.Privilege;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoardTest {
  private static final String TOHOST = "\n.data\n.balign 8\n.globl tohost\ntohost: .dword 0";

  /** Prints how often it has booted and the state that it finds, dirties that, and reboots. */
  private static final String REBOOTS_TWICE =
      """
      li s0, 0x10000000; li s1, 0x80100000; lla s2, image_word
      ld s3, (s1); addi s3, s3, 1; sd s3, (s1)
      addi a0, s3, '0'; sb a0, (s0)
      csrr a0, mscratch; lbu a1, 7(s0); or a0, a0, a1; lw a1, (s2); or a0, a0, a1
      rdtime a1; srli a1, a1, 4; or a0, a0, a1; addi a0, a0, 'a'; sb a0, (s0)
      csrw mscratch, s3; sb s3, 7(s0); sw s3, (s2)
      li a0, 1000; 1: addi a0, a0, -1; bnez a0, 1b
      li a0, 3; beq s3, a0, power_off
      li t0, 0x100000; li t1, 0x7777; sw t1, (t0)
      image_word: .word 0
      """;

  @TempDir Path directory;

  @OnBothEngines
  void resetReachesRamInFiveStepsAndThenTheKernel(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("hello", engine));
    Hart hart = rig.machine.harts.get(0);
    assertEquals(0x1000, hart.pc);
    rig.runToStep(5);
    assertEquals(0x80000000L, hart.pc);
    rig.machine.setBreakpoints(List.of(0x80200000L));
    assertEquals(Stop.Reason.BREAKPOINT, rig.runToStep(100).reason());
    assertEquals(Privilege.SUPERVISOR, hart.privilege);
    assertEquals("", rig.output());
  }

  @OnBothEngines
  void htifPrintsAndReportsTheResult(EngineMode engine) {
    String program =
        """
        lla s0, tohost; li s1, 'a'; li s2, 'k'
        1: li a0, 0x0101 << 48; or a0, a0, s1; sd a0, (s0)
        2: ld a0, (s0); bnez a0, 2b
        addi s1, s1, 1; bne s1, s2, 1b
        li a0, %d; sw a0, (s0); j .
        """;
    Rig passing = new Rig(Rig.assembled(directory, engine, program.formatted(1) + TOHOST));
    assertEquals(Stop.Reason.POWER_OFF, passing.runToSecond(1).reason());
    assertEquals("abcdefghij", passing.output());
    Rig failing = new Rig(Rig.assembled(directory, engine, program.formatted(15) + TOHOST));
    assertEquals(new Stop(Stop.Reason.FAILURE, 0, 7, null), failing.runToSecond(1));
  }

  @OnBothEngines
  void theFinisherReportsItsCodeAndNothingRunsAfterIt(EngineMode engine) {
    String program = "li t0, 0x100000; li t1, 42 << 16 | 0x3333; sw t1, (t0); li a0, 1; j .";
    Rig rig = new Rig(Rig.assembled(directory, engine, program));
    assertEquals(new Stop(Stop.Reason.FAILURE, 0, 42, null), rig.runToSecond(1));
    assertEquals(Stop.Reason.FAILURE, rig.runToSecond(1).reason());
    assertEquals(0, rig.machine.harts.get(0).registers[Registers.A0]);
  }

  @OnBothEngines
  void rebootResetsHartsDevicesTimeAndTheImageButKeepsOtherRam(EngineMode engine) {
    MachineConfig config = Rig.assembled(directory, engine, REBOOTS_TWICE);
    Rig rig = new Rig(config);
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(1).reason());
    assertEquals("1a2a3a", rig.output());
    config.noReboot = true;
    assertEquals(Stop.Reason.REBOOT, new Rig(config).runToSecond(1).reason());
  }

  @OnBothEngines
  void theClintWakesAnotherHartAndTakesTimeInHalves(EngineMode engine) {
    String program =
        """
        bnez a0, 1f
        li a1, 0x200bff8; li a2, 7; sw a2, 4(a1)
        li a1, 0x2000004; li a2, 1; sw a2, (a1); j .
        1: csrwi mie, 8; wfi; csrr s0, mip; rdtime s1; srli s1, s1, 32
        """;
    MachineConfig config = Rig.assembled(directory, engine, program);
    config.harts = 2;
    Rig rig = new Rig(config);
    assertEquals(new Stop(Stop.Reason.POWER_OFF, 1), rig.runToSecond(1));
    assertEquals(8, rig.machine.harts.get(1).registers[8]);
    assertEquals(7, rig.machine.harts.get(1).registers[9]);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void dtcReadsTheDeviceTreeWithoutWarnings(int harts) throws IOException {
    MachineConfig config = new MachineConfig();
    config.harts = harts;
    config.memory = 8L << 30;
    config.kernelArguments = "console=ttyS0";
    Path blob =
        Files.write(
            directory.resolve("virt.dtb"), DeviceTree.describe(config, 0x88200000L, 0x88300000L));
    Programs.Result dtc = Programs.run("dtc", "-I", "dtb", "-O", "dts", blob.toString());
    assertEquals("", dtc.stderr());
    for (String line :
        List.of(
            "memory@80000000 {",
            "reg = <0x00 0x80000000 0x02 0x00>;",
            "timebase-frequency = <0x989680>;",
            "bootargs = \"console=ttyS0\";",
            "linux,initrd-end = <0x00 0x88300000>;",
            "cpu@" + (harts - 1) + " {",
            "virtio_mmio@10008000 {")) {
      assertTrue(dtc.checkedOutput().contains(line), line);
    }
  }

  @OnBothEngines
  void aDiskReadIntoAReservedWordFailsTheSc(EngineMode engine) throws IOException {
    String program =
        """
        li s0, 0x10001000; li a0, 4; sw a0, 0x38(s0)
        lla a0, table; sw a0, 0x80(s0); lla a0, offered; sw a0, 0x90(s0)
        lla a0, used; sw a0, 0xa0(s0); li a0, 1; sw a0, 0x44(s0)
        lla s1, data; lr.d a0, (s1); sw zero, 0x50(s0); sc.d a0, zero, (s1); ld a1, (s1)
        .data
        .balign 16
        table: .dword header; .word 16, 0x10001; .dword data; .word 513, 2; .zero 32
        header: .zero 16
        offered: .half 0, 1; .zero 12
        used: .zero 48
        data: .zero 513
        """;
    MachineConfig config = Rig.assembled(directory, engine, program);
    Path disk = Files.writeString(directory.resolve("disk.img"), "A");
    config.drives.add(new MachineConfig.Drive(disk, Disk.Mode.READ_ONLY, 0));
    Rig rig = new Rig(config);
    try (Machine machine = rig.machine) {
      assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(1).reason());
      assertEquals(1, machine.harts.get(0).registers[Registers.A0]);
      assertEquals('A', machine.harts.get(0).registers[Registers.A1]);
    }
  }

  @OnBothEngines
  void theFirmwareRebootsWithOnlyTheFirstHartRunning(EngineMode engine) {
    String program =
        """
        li s0, 0x80300000; ld s1, (s0); addi s1, s1, 1; sd s1, (s0)
        li a7, 0x48534d; li a6, 0; li a0, 1; lla a1, 1f; ecall
        addi a0, a0, 'a'; li a7, 1; ecall
        li a7, 0x53525354; li a0, 3; sub a0, a0, s1; li a1, 0; ecall
        1: j 1b
        """;
    MachineConfig config = new MachineConfig();
    config.image = CrossCompiler.in(directory).assembleElf("warm-cold-off", program);
    config.engine = engine;
    config.harts = 2;
    Rig rig = new Rig(config);
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(1).reason());
    assertEquals("aaa", rig.output(), "each boot can start the second hart");
  }

  @Test
  void aMachineModeKernelUnderTheBuiltInFirmwareIsRefusedWithTheCure() {
    MachineConfig config = Rig.guest("rule08-reset", EngineMode.AUTO);
    SetupException refusal =
        assertThrows(
            SetupException.class, () -> Machine.create(config, OutputStream.nullOutputStream()));
    assertTrue(refusal.getMessage().contains("--firmware none"), refusal.getMessage());
  }
}
