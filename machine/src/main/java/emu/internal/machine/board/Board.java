package emu.internal.machine.board;

import emu.internal.core.Hart;
import emu.internal.loader.Symbol;
import emu.internal.machine.Clock;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.Stop;
import emu.internal.machine.console.Console;
import emu.internal.machine.device.Clint;
import emu.internal.machine.device.Htif;
import emu.internal.machine.device.PowerSwitch;
import emu.internal.machine.device.TestFinisher;
import emu.internal.machine.device.virtio.Disk;
import emu.internal.mmu.Bus;
import emu.internal.mmu.Restorable;
import emu.internal.mmu.Rom;
import emu.internal.sbi.Sbi;
import emu.internal.sbi.SbiPlatform;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@code virt} board around the harts: its devices and firmware, reset and power. */
public final class Board implements SbiPlatform, PowerSwitch, Restorable {
  private final MachineConfig config;
  private final BootPlan plan;
  private final Bus bus;
  private final List<Hart> harts;
  private final Clock clock;
  private final Console console;
  private final @Nullable Disk[] disks;
  private final @Nullable Htif htif;
  private Peripherals peripherals;
  private Stop.@Nullable Reason powerRequest;
  private int failureCode;
  private @Nullable Consumer<String> diskErrorListener;

  public Board(
      MachineConfig config,
      BootPlan plan,
      Bus bus,
      List<Hart> harts,
      Clock clock,
      Console console,
      @Nullable Disk[] disks) {
    this.config = config;
    this.plan = plan;
    this.bus = bus;
    this.harts = harts;
    this.clock = clock;
    this.console = console;
    this.disks = disks.clone();
    bus.map(MemoryMap.BOOT_ROM.base, MemoryMap.BOOT_ROM.size, new Rom(plan.rom));
    bus.map(MemoryMap.CLINT.base, MemoryMap.CLINT.size, new Clint(harts, clock));
    bus.map(MemoryMap.TEST_FINISHER.base, MemoryMap.TEST_FINISHER.size, new TestFinisher(this));
    peripherals = reset();
    htif = attachHtif();
  }

  private Peripherals reset() {
    plan.writeTo(bus.ram);
    boolean builtIn = config.firmware == MachineConfig.Firmware.BUILT_IN;
    for (Hart hart : harts) {
      hart.reset(MemoryMap.BOOT_ROM.base);
      if (builtIn) {
        hart.firmware = new Sbi(this);
        hart.showsUserWidth = false;
        hart.state = hart.id == 0 ? Hart.State.RUNNING : Hart.State.STOPPED;
      }
    }
    Peripherals fresh = new Peripherals(bus, harts, console, disks, config.legacyVirtio);
    fresh.setDiskErrorListener(diskErrorListener);
    fresh.plugIn();
    return fresh;
  }

  private @Nullable Htif attachHtif() {
    if (config.firmware != MachineConfig.Firmware.NONE || plan.kernel == null) {
      return null;
    }
    Symbol tohost = plan.kernel.symbols().find("tohost");
    long address = tohost == null ? 0 : tohost.address() - plan.kernel.virtualOffset();
    if (!bus.ram.contains(address, Long.BYTES)) {
      return null;
    }
    Htif device = new Htif(bus.ram, address, clock, console, this);
    bus.ram.frame(address).watch(device);
    return device;
  }

  /** Does what the last instruction asked of the board, and says if that ended the run. */
  public @Nullable Stop settle(int hart) {
    if (htif != null) {
      htif.serve();
    }
    if (powerRequest == Stop.Reason.REBOOT && !config.noReboot) {
      powerRequest = null;
      peripherals = reset();
      clock.setTime(0);
    }
    return powerRequest == null ? null : new Stop(powerRequest, hart, failureCode, null);
  }

  public void inputChanged() {
    peripherals.uart.inputChanged();
  }

  /** Whether the guest looked in the first virtio slot, and no disk was there. */
  public boolean probedForMissingDisk() {
    return peripherals.probedForMissingDisk();
  }

  /** The last error of each disk that has had one, in words for the user. */
  public List<String> diskErrors() {
    return peripherals.diskErrors();
  }

  public void setDiskErrorListener(Consumer<String> listener) {
    diskErrorListener = listener;
    peripherals.setDiskErrorListener(listener);
  }

  @Override
  public List<Hart> harts() {
    return harts;
  }

  @Override
  public void putByte(int value) {
    console.put(value);
  }

  @Override
  public int pollByte(Hart caller) {
    int key = console.poll(caller.interrupts.unmasked() == 0);
    if (key >= 0) {
      inputChanged();
    }
    return key;
  }

  @Override
  public void powerOff(boolean failure) {
    powerOff(failure, failure ? 1 : 0);
  }

  @Override
  public void powerOff(boolean failure, int code) {
    powerRequest = failure ? Stop.Reason.FAILURE : Stop.Reason.POWER_OFF;
    failureCode = code;
    clock.reschedule();
  }

  @Override
  public void reboot() {
    powerRequest = Stop.Reason.REBOOT;
    clock.reschedule();
  }

  @Override
  public Runnable checkpoint() {
    Peripherals savedPeripherals = peripherals;
    Runnable devices = peripherals.checkpoint();
    Stop.Reason savedRequest = powerRequest;
    int savedCode = failureCode;
    return () -> {
      peripherals = savedPeripherals;
      peripherals.plugIn();
      devices.run();
      powerRequest = savedRequest;
      failureCode = savedCode;
    };
  }
}
