package emu.internal.machine;

import emu.internal.core.Engine;
import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.loader.BadImageException;
import emu.internal.loader.KernelImage;
import emu.internal.machine.board.Board;
import emu.internal.machine.board.BootPlan;
import emu.internal.machine.board.MemoryMap;
import emu.internal.machine.console.Console;
import emu.internal.machine.device.virtio.Disk;
import emu.internal.machine.schedule.Scheduler;
import emu.internal.mmu.Bus;
import emu.internal.mmu.Mmu;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Restorable;
import emu.internal.mmu.Tlb;
import emu.internal.mmu.Watchpoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole computer, powered on and about to run its reset code. The debugger, the grader and the
 * command line all work through this. One thread uses it at a time, but for {@link #pause} and the
 * console's host input.
 */
public final class Machine implements Closeable {
  public final MachineConfig config;
  public final Ram ram;
  public final Bus bus;
  public final Tlb tlb;
  public final List<Hart> harts;
  public final Clock clock;
  public final Console console;
  public final BootPlan bootPlan;
  public final Board board;
  public final Engine engine;

  private final Scheduler scheduler;
  private final @Nullable Disk[] disks;

  private Machine(MachineConfig config, BootPlan plan, @Nullable Disk[] disks, OutputStream out) {
    this.config = config;
    this.bootPlan = plan;
    this.disks = disks;
    ram = new Ram(MemoryMap.RAM_BASE, config.memory);
    bus = new Bus(ram);
    tlb = new Tlb(ram);
    List<Hart> all = new ArrayList<>();
    harts = Collections.unmodifiableList(all);
    clock = new Clock(all, config.hostClock);
    for (int id = 0; id < config.harts; id++) {
      all.add(new Hart(id, new Mmu(bus, tlb), clock));
    }
    console = new Console(out, clock);
    board = new Board(config, plan, bus, all, clock, console, disks);
    engine = new Engine(tlb, config.engine);
    scheduler = new Scheduler(engine, board, clock, console, config.seed);
  }

  /** Loads the images and opens the disks. The guest's console goes to the stream. */
  public static Machine create(MachineConfig config, OutputStream console) throws SetupException {
    config.validate();
    @Nullable Disk[] disks = new Disk[MemoryMap.VIRTIO_SLOTS];
    try {
      BootPlan plan = new BootPlan(config);
      for (MachineConfig.Drive drive : config.drives) {
        if (drive.slot() < 0 || drive.slot() >= disks.length || disks[drive.slot()] != null) {
          throw new IOException(
              drive.file() + ": virtio slot " + drive.slot() + " is not free; there are 0 to 7");
        }
        disks[drive.slot()] = Disk.open(drive.file(), drive.mode());
      }
      return new Machine(config, plan, disks, console);
    } catch (BadImageException | IOException e) {
      SetupException failure = new SetupException(e);
      try {
        close(disks);
      } catch (IOException alsoClosing) {
        failure.addSuppressed(alsoClosing);
      }
      throw failure;
    }
  }

  /** Runs until the guest ends or a limit is reached. All console output is written by then. */
  public Stop run(RunLimits limits) {
    clock.setRunning(true);
    Stop stop = scheduler.run(limits);
    clock.setRunning(false);
    switch (stop.reason()) {
      case POWER_OFF, FAILURE, REBOOT -> console.prompts.release();
      case HALTED, TRAP_LOOP -> console.prompts.guestStopped();
      default -> {}
    }
    console.output.flush();
    return stop;
  }

  /** Makes {@link #run} return within milliseconds, now or when next called. For any thread. */
  public void pause() {
    scheduler.pause();
  }

  /** Makes {@link #run} return after the step under way. For listeners and the console's stream. */
  public void pauseAfterThisStep() {
    scheduler.pause();
    clock.reschedule();
  }

  /** The steps that all harts have executed. It names a point of a run; idle time adds nothing. */
  public long steps() {
    return clock.steps();
  }

  /** The hart whose turn it is, or was last. */
  public Hart currentHart() {
    return scheduler.currentHart();
  }

  public @Nullable KernelImage kernel() {
    return bootPlan.kernel;
  }

  /** Replaces the breakpoints, which are virtual addresses and hold for every hart. */
  public void setBreakpoints(Collection<Long> addresses) {
    engine.setBreakpoints(addresses);
  }

  /** Replaces the watchpoints. */
  public void setWatchpoints(List<Watchpoint> watchpoints) {
    for (Hart hart : harts) {
      hart.mmu.setWatchpoints(watchpoints);
    }
  }

  /**
   * Whether the next step runs even if it has a breakpoint or watchpoint. This is set by a stop at
   * one, and cleared by {@link #guestChanged} and by going to a snapshot.
   */
  public void setPassingDebugStop(boolean pass) {
    scheduler.setPassingDebugStop(pass);
  }

  public void addListener(HartListener listener) {
    for (Hart hart : harts) {
      hart.addListener(listener);
    }
  }

  public void removeListener(HartListener listener) {
    for (Hart hart : harts) {
      hart.removeListener(listener);
    }
  }

  /** Call after writing registers or memory from outside: the run takes a new course from here. */
  public void guestChanged() {
    scheduler.guestChanged();
    console.forgetFuture();
  }

  /**
   * Captures the machine, between runs. Breakpoints, watchpoints and listeners are no part of it.
   */
  public Snapshot snapshot() {
    // Harts come after the devices, whose interrupt lines they hold.
    List<Restorable> parts = new ArrayList<>(List.of(ram, bus, clock, board, console));
    parts.addAll(harts);
    parts.add(scheduler);
    return new Snapshot(steps(), Checkpoints.of(parts), console);
  }

  /** The sum of each disk's {@link Disk#historyPosition}. */
  public long diskHistoryPosition() {
    long sum = 0;
    for (Disk disk : disks) {
      sum += disk == null ? 0 : disk.historyPosition();
    }
    return sum;
  }

  /** Prints any console output that was held back, and closes the disks. */
  @Override
  public void close() throws IOException {
    console.prompts.release();
    console.output.flush();
    close(disks);
  }

  private static void close(@Nullable Disk[] disks) throws IOException {
    for (Disk disk : disks) {
      if (disk != null) {
        disk.close();
      }
    }
  }
}
