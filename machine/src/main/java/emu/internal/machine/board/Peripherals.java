package emu.internal.machine.board;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.machine.Checkpoints;
import emu.internal.machine.device.InterruptLine;
import emu.internal.machine.device.Plic;
import emu.internal.machine.device.SerialPort;
import emu.internal.machine.device.Uart;
import emu.internal.machine.device.virtio.Disk;
import emu.internal.machine.device.virtio.EmptyVirtioSlot;
import emu.internal.machine.device.virtio.VirtioMmio;
import emu.internal.mmu.Bus;
import emu.internal.mmu.Device;
import emu.internal.mmu.Restorable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The devices that have state of their own, wired together. A reset makes them anew. */
final class Peripherals implements Plic.Target, Restorable {
  final Uart uart;

  private final List<Hart> harts;
  private final Bus bus;
  private final Plic plic;
  private final Device[] slots = new Device[MemoryMap.VIRTIO_SLOTS];
  private final List<Restorable> stateful = new ArrayList<>();

  Peripherals(
      Bus bus, List<Hart> harts, SerialPort console, @Nullable Disk[] disks, boolean legacy) {
    this.bus = bus;
    this.harts = harts;
    plic = new Plic(harts.size(), this);
    uart = new Uart(console, plic.line(MemoryMap.UART.interrupt));
    stateful.add(plic);
    stateful.add(uart);
    for (int slot = 0; slot < slots.length; slot++) {
      Disk disk = disks[slot];
      if (disk == null) {
        slots[slot] = new EmptyVirtioSlot(legacy);
      } else {
        InterruptLine line = plic.line(MemoryMap.VIRTIO.interrupt + slot);
        VirtioMmio device = new VirtioMmio(legacy, new DeviceMemory(bus.ram, harts), line, disk);
        slots[slot] = device;
        stateful.add(device);
        stateful.add(disk);
      }
    }
  }

  void plugIn() {
    bus.map(MemoryMap.PLIC.base, MemoryMap.PLIC.size, plic);
    bus.map(MemoryMap.UART.base, MemoryMap.UART.size, uart);
    for (int slot = 0; slot < slots.length; slot++) {
      long size = MemoryMap.VIRTIO.size;
      bus.map(MemoryMap.VIRTIO.base + slot * size, size, slots[slot]);
    }
  }

  List<String> diskErrors() {
    List<String> errors = new ArrayList<>();
    for (Device slot : slots) {
      String error = slot instanceof VirtioMmio disk ? disk.lastError() : null;
      if (error != null) {
        errors.add(error);
      }
    }
    return errors;
  }

  void setDiskErrorListener(@Nullable Consumer<String> listener) {
    for (Device slot : slots) {
      if (slot instanceof VirtioMmio disk) {
        disk.setErrorListener(listener);
      }
    }
  }

  boolean probedForMissingDisk() {
    return slots[0] instanceof EmptyVirtioSlot empty && empty.probed();
  }

  @Override
  public void setExternalInterrupt(int hart, boolean machineMode, boolean pending) {
    int interrupt = machineMode ? Interrupts.MACHINE_EXTERNAL : Interrupts.SUPERVISOR_EXTERNAL;
    harts.get(hart).interrupts.signal(interrupt, pending);
  }

  @Override
  public Runnable checkpoint() {
    return Checkpoints.of(stateful);
  }
}
