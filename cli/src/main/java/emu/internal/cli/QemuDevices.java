package emu.internal.cli;

import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.board.MemoryMap;
import emu.internal.machine.device.virtio.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * {@code -device}, {@code -drive} and {@code -snapshot}. They refer to each other, and to {@code
 * -kernel} and {@code -bios}, in any order, so they are joined up once all have been read.
 */
final class QemuDevices {
  private static final String BUS_PREFIX = "virtio-mmio-bus.";

  private final List<QemuProperties> loaders = new ArrayList<>();
  private final List<QemuProperties> blockDevices = new ArrayList<>();
  private final List<QemuProperties> drives = new ArrayList<>();

  /** {@code -snapshot}: the default for every drive. */
  boolean snapshot;

  private record Backing(Path file, Disk.Mode mode) {}

  void addDevice(QemuProperties device) throws SetupException {
    String driver = device.require("driver");
    device.take("id");
    switch (driver) {
      case "loader" -> loaders.add(device);
      case "virtio-blk-device" -> blockDevices.add(device);
      case "virtio-blk", "virtio-blk-pci" ->
          throw device.refusal("emu has no PCI bus; use virtio-blk-device");
      default ->
          throw device.refusal(
              "emu has no " + driver + ", only loader and virtio-blk-device; use QEMU for this");
    }
  }

  void addDrive(QemuProperties drive) {
    drives.add(drive);
  }

  void applyTo(MachineConfig config) throws SetupException {
    placeImages(config);
    Map<String, Backing> unused = new HashMap<>();
    for (QemuProperties drive : drives) {
      Backing backing = backingOf(drive);
      String id = drive.require("id");
      drive.finish();
      if (unused.put(id, backing) != null) {
        throw drive.refusal("another drive has the id " + id + "; rename one");
      }
    }
    boolean[] taken = new boolean[MemoryMap.VIRTIO_SLOTS];
    for (QemuProperties device : blockDevices) {
      String id = device.require("drive");
      Backing backing = unused.remove(id);
      if (backing == null) {
        throw device.refusal(
            "no free drive has that id; add -drive file=FILE,if=none,format=raw,id=" + id);
      }
      int slot = slotOf(device, taken);
      device.finish();
      taken[slot] = true;
      config.drives.add(new MachineConfig.Drive(backing.file, backing.mode, slot));
    }
  }

  /**
   * With no {@code -kernel}, the image where the firmware jumps is the kernel, or else the first.
   */
  private void placeImages(MachineConfig config) throws SetupException {
    boolean bare = config.firmware == MachineConfig.Firmware.NONE;
    long entry = bare ? MemoryMap.RAM_BASE : MemoryMap.KERNEL_BASE;
    for (QemuProperties loader : loaders) {
      Path file = MachineOptions.path(loader.require("file"));
      long address = loader.takeNumber("addr", entry);
      loader.takeFixedSwitch("force-raw", false);
      loader.finish();
      if (address == entry && config.image == null) {
        config.image = file;
        config.loadAddress = address;
      } else if (address != entry || !file.equals(config.image)) {
        // Some labs name one image twice, with -kernel and with a loader.
        config.blobs.add(new MachineConfig.Blob(file, address));
      }
    }
    if (config.image == null && !config.blobs.isEmpty()) {
      MachineConfig.Blob first = config.blobs.remove(0);
      config.image = first.file();
      config.loadAddress = first.address();
    }
  }

  private Backing backingOf(QemuProperties drive) throws SetupException {
    String file = drive.require("file");
    if (!"none".equals(drive.take("if"))) {
      throw drive.refusal(
          "the only disks are virtio over MMIO; write -drive file=FILE,if=none,format=raw,id=x0"
              + " -device virtio-blk-device,drive=x0");
    }
    String format = drive.take("format");
    if (format == null ? file.endsWith(".qcow2") : !format.equals("raw")) {
      throw drive.refusal("emu reads only raw images; make one with 'qemu-img convert -O raw'");
    }
    drive.takeOneOf("media", "disk");
    // Writing through keeps the promises of every cache mode.
    drive.takeOneOf("cache", "writeback", "writethrough", "none", "directsync", "unsafe");
    boolean temporary = drive.takeSwitch("snapshot", snapshot);
    Disk.Mode mode = temporary ? Disk.Mode.SNAPSHOT : Disk.Mode.WRITE_THROUGH;
    boolean readOnly = drive.takeSwitch("read-only", drive.takeSwitch("readonly", false));
    return new Backing(MachineOptions.path(file), readOnly ? Disk.Mode.READ_ONLY : mode);
  }

  /** Without {@code bus=}, QEMU fills the slots from the highest address down. */
  private static int slotOf(QemuProperties device, boolean[] taken) throws SetupException {
    String bus = device.take("bus");
    for (int slot = taken.length - 1; slot >= 0; slot--) {
      if (!taken[slot] && (bus == null || bus.equals(BUS_PREFIX + slot))) {
        return slot;
      }
    }
    throw device.refusal("that needs a free bus, from " + BUS_PREFIX + "0 to " + BUS_PREFIX + "7");
  }
}
