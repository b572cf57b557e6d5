package emu.internal.debugger.rewind;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.debugger.monitor.RunControl;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RewinderTest {
  private static final Rewinder.Targets NO_TARGETS =
      new Rewinder.Targets() {
        @Override
        public boolean arm(boolean breakpoints, boolean watchpoints) {
          return false;
        }

        @Override
        public boolean isAtBreakpoint(Hart hart) {
          return false;
        }
      };

  private final MachineConfig config = new MachineConfig();
  private final ByteArrayOutputStream console = new ByteArrayOutputStream();
  @TempDir Path folder;
  private Machine machine;
  private Timeline timeline;
  private Rewinder rewinder;

  private void boot(Path image, long budget) throws SetupException {
    config.image = image;
    machine = Machine.create(config, console);
    timeline = new Timeline(new RunControl(machine, new RunLimits()), budget);
    rewinder = new Rewinder(timeline, NO_TARGETS, () -> false);
  }

  @AfterEach
  void close() throws IOException {
    machine.close();
  }

  private Stop runTo(long steps) {
    RunLimits limits = new RunLimits();
    limits.steps = steps;
    return timeline.run(limits);
  }

  private Recording.End state() {
    return Recording.End.of(machine, new Stop(Stop.Reason.PAUSED, 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void eachStepBackLandsInTheStateThatTheRunPassedThrough(EngineMode engine) throws Exception {
    config.engine = engine;
    config.harts = 2;
    config.seed = 7;
    config.firmware = MachineConfig.Firmware.NONE;
    String race =
        """
            la s0, word
        1:  ld t0, 0(s0); addi t0, t0, 1; add s1, s1, t0; sd t0, 0(s0)
            j 1b
            .data
            .balign 8
        word: .quad 0
        """;
    boot(CrossCompiler.in(folder).at(0x8000_0000L).assembleElf("race", race), 1 << 20);
    List<Recording.End> states = new ArrayList<>(List.of(state()));
    while (states.size() < 30_000 && runTo(states.size()).reason() == Stop.Reason.STEP_LIMIT) {
      states.add(state());
    }
    assertTrue(machine.harts.get(1).steps() > 100);
    Random random = new Random(1);
    for (int i = 0; i < 400; i++) {
      Hart hart = machine.harts.get(random.nextInt(2));
      long before = hart.steps();
      boolean moved = rewinder.stepBack(hart) != null;
      assertEquals(before > 0, moved);
      assertEquals(moved ? before - 1 : 0, hart.steps());
      assertEquals(states.get((int) machine.steps()), state());
      if (i % 20 == 0) {
        runTo(Math.min(states.size() - 1, machine.steps() + random.nextInt(states.size())));
      }
    }
  }

  @Test
  void typedInputIsRepeatedInSilence() throws Exception {
    boot(Guests.built("shell.elf"), 1 << 20);
    byte[] typed = "echo once\nexit\n".getBytes(StandardCharsets.UTF_8);
    machine.console.input.host.offer(typed, 0, typed.length);
    runTo(RunLimits.NONE);
    Recording.End first = state();
    String printed = console.toString(StandardCharsets.UTF_8);
    assertNull(rewinder.continueBack());
    assertEquals(0, machine.steps());
    assertEquals(Stop.Reason.POWER_OFF, runTo(RunLimits.NONE).reason());
    assertEquals(first, state());
    assertEquals(printed, console.toString(StandardCharsets.UTF_8));
  }

  /** Boots a guest that fills the disk's only sector with sevens, so many times. */
  private Path bootDiskWriter(Disk.Mode mode, int writes, long budget) throws Exception {
    Path disk = Files.write(folder.resolve("disk"), new byte[512]);
    config.drives.add(new MachineConfig.Drive(disk, mode, 0));
    config.legacyVirtio = true;
    String source =
        """
            li s0, 0x10001000
            li t0, 4096; sw t0, 0x28(s0); sw t0, 0x3c(s0)
            li t0, 4; sw t0, 0x38(s0)
            la t0, queue; srli t0, t0, 12; sw t0, 0x40(s0)
            li t0, 7; sw t0, 0x70(s0)
            la s1, offered; li s2, 0; li s3, WRITES
        1:  addi s2, s2, 1; sh s2, 2(s1)
            sw zero, 0x50(s0)
            bne s2, s3, 1b
            li a7, 8; ecall
            .data
            .balign 4096
        queue: .quad header; .word 16; .half 1, 1
            .quad sector; .word 512; .half 1, 2
            .quad status; .word 1; .half 2, 0
            .zero 16
        offered: .zero 12
            .balign 4096
            .zero 64
        header: .quad 1, 0
        sector: .fill 512, 1, 7
        status: .byte 9
        """;
    source = source.replace("WRITES", Integer.toString(writes));
    boot(CrossCompiler.in(folder).assembleElf("write", source), budget);
    return disk;
  }

  @Test
  void endlessDiskWritesShortenHistoryInsteadOfFillingMemory() throws Exception {
    long budget = 1 << 20;
    bootDiskWriter(Disk.Mode.SNAPSHOT, 5000, budget);
    while (runTo(machine.steps() + 100).reason() == Stop.Reason.STEP_LIMIT) {
      timeline.captureUnlessWithin(0);
      assertTrue(timeline.moments.diskBytes() <= budget / 2);
    }
    assertEquals(5000 * 1024, machine.diskHistoryPosition());
    Recording.End end = state();
    assertNull(rewinder.continueBack());
    assertTrue(machine.steps() > end.steps() / 2 && machine.steps() < end.steps() - 500);
    runTo(RunLimits.NONE);
    assertEquals(end, state());
  }

  @Test
  void aDiskWriteIsNotDoneTwice() throws Exception {
    Path disk = bootDiskWriter(Disk.Mode.WRITE_THROUGH, 1, 1 << 20);
    runTo(RunLimits.NONE);
    assertEquals(7, Files.readAllBytes(disk)[0]);
    Files.write(disk, new byte[] {1}, StandardOpenOption.WRITE);
    rewinder.continueBack();
    assertEquals(Stop.Reason.POWER_OFF, runTo(RunLimits.NONE).reason());
    assertEquals(1, Files.readAllBytes(disk)[0]);
  }

  @Test
  void snapshotsStayWithinTheirBudgetAndStillReachTheStart() throws Exception {
    long budget = 4 << 20;
    boot(Guests.built("stray-store.elf"), budget);
    for (int i = 1; i <= 300; i++) {
      runTo(i * 20_000L);
      timeline.captureUnlessWithin(0);
      assertTrue(timeline.moments.bytes() <= budget);
    }
    assertTrue(machine.ram.bytesCopied() > 20 * budget);
    assertTrue(timeline.moments.count() > 4);
    assertNull(rewinder.continueBack());
    assertEquals(0, machine.steps());
  }

  @Test
  void endlessEditsShortenHistoryInsteadOfFillingMemory() throws Exception {
    boot(Guests.built("stray-store.elf"), 1 << 30);
    for (int i = 1; i <= 3 * Moments.MOST_KEPT; i++) {
      timeline.guestChanged();
      runTo(i);
    }
    assertEquals(Moments.MOST_KEPT, timeline.moments.count());
    assertNull(rewinder.continueBack());
    assertEquals(2L * Moments.MOST_KEPT, machine.steps());
  }

  @Test
  void listenersHearNothingOfASearch() throws Exception {
    boot(Guests.built("hello.elf"), 1 << 20);
    int[] calls = {0};
    machine.addListener(
        new HartListener() {
          @Override
          public void firmwareCalled(Hart hart) {
            calls[0]++;
          }
        });
    runTo(RunLimits.NONE);
    int once = calls[0];
    rewinder.stepBack(machine.harts.get(0));
    assertEquals(once, calls[0]);
    runTo(RunLimits.NONE);
    assertEquals(once + 1, calls[0]);
  }

  @Test
  void aCancelledSearchSkipsNothing() throws Exception {
    boot(Guests.built("hello.elf"), 1 << 20);
    runTo(100);
    Stop stop = new Rewinder(timeline, NO_TARGETS, () -> true).continueBack();
    assertEquals(Stop.Reason.PAUSED, stop.reason());
    assertEquals(100, machine.steps());
  }
}
