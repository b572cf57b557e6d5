package emu.internal.machine.board;

import emu.internal.loader.BadImageException;
import emu.internal.loader.ImageLoader;
import emu.internal.loader.KernelImage;
import emu.internal.loader.LoadRequest;
import emu.internal.loader.Segment;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.MachineConfig.Firmware;
import emu.internal.machine.SetupException;
import emu.internal.mmu.Ram;
import emu.internal.sbi.BootStub;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What memory holds at reset: firmware, kernel, initrd and device tree, none overlapping. */
public final class BootPlan {
  /** Real firmware adds to the tree in place. */
  private static final int DEVICE_TREE_ROOM = 0x10000;

  private static final int LONGEST_ARGUMENTS = 4096;
  private static final long MEGAPAGE = 2 << 20;

  private record Part(String name, Segment segment) {}

  public final @Nullable KernelImage kernel;

  /** Where the first instruction of the kernel is expected. */
  public final long kernelEntry;

  final byte[] rom;

  private final MachineConfig config;
  private final List<Part> parts = new ArrayList<>();

  public BootPlan(MachineConfig config) throws SetupException, BadImageException {
    this.config = config;
    if (config.kernelArguments.length() > LONGEST_ARGUMENTS) {
      throw new SetupException("the kernel's arguments are over 4096 characters; shorten them");
    }
    long usualBase = config.firmware == Firmware.NONE ? MemoryMap.RAM_BASE : MemoryMap.KERNEL_BASE;
    long base = config.loadAddress == null ? usualBase : config.loadAddress;
    kernel = config.image == null ? null : load(config.image, config.member, config.symbols, base);
    kernelEntry = kernel == null || config.loadAddress != null ? usualBase : kernel.entry();
    for (MachineConfig.Blob blob : config.blobs) {
      load(blob.file(), null, null, blob.address());
    }

    long firmwareEntry = config.firmware == Firmware.NONE ? kernelEntry : MemoryMap.RAM_BASE;
    if (config.firmwareFile != null) {
      firmwareEntry = load(config.firmwareFile, null, null, MemoryMap.RAM_BASE).entry();
    }
    long treeAddress = placeDeviceTree();
    Segment initrd = loadInitrd(treeAddress);
    byte[] tree =
        DeviceTree.describe(config, initrd.address(), initrd.address() + initrd.memorySize());

    if (config.firmware == Firmware.BUILT_IN) {
      byte[] stub = BootStub.assemble(MemoryMap.RAM_BASE, kernelEntry, treeAddress);
      add("the firmware", new Segment(MemoryMap.RAM_BASE, stub, BootStub.RESERVED_BYTES));
    }
    if (config.firmware != Firmware.NONE) {
      add("the device tree", new Segment(treeAddress, tree, tree.length));
    }
    rom =
        config.firmware == Firmware.FILE
            ? BootRom.forFirmware(firmwareEntry, treeAddress, kernelEntry)
            : BootRom.plain(firmwareEntry, tree);
  }

  private KernelImage load(Path file, @Nullable String member, @Nullable Path symbols, long base)
      throws SetupException, BadImageException {
    KernelImage image =
        ImageLoader.load(
            new LoadRequest(file, member, symbols, base, MemoryMap.RAM_BASE, config.memory));
    for (Segment segment : image.segments()) {
      requireFree(image.name(), segment);
    }
    for (Segment segment : image.segments()) {
      parts.add(new Part(image.name(), segment));
    }
    return image;
  }

  private long placeDeviceTree() {
    long top = MemoryMap.RAM_BASE + config.memory - DEVICE_TREE_ROOM;
    if (config.firmware == Firmware.FILE && top > MemoryMap.DEVICE_TREE + MEGAPAGE) {
      // OpenSBI's fw_jump copies it from here to the usual place. It must lie below 4 GiB.
      return Math.min(top, 0xc0000000L - DEVICE_TREE_ROOM) & -MEGAPAGE;
    }
    boolean usualIsFree = overlapping(MemoryMap.DEVICE_TREE, DEVICE_TREE_ROOM) == null;
    return MemoryMap.DEVICE_TREE <= top && usualIsFree ? MemoryMap.DEVICE_TREE : top;
  }

  /** Halfway up RAM, as on QEMU, where a kernel that unpacks itself will not reach it. */
  private Segment loadInitrd(long treeAddress) throws SetupException, BadImageException {
    if (config.initrd == null) {
      return new Segment(0, new byte[0], 0);
    }
    long address = MemoryMap.KERNEL_BASE + Math.min(config.memory / 2, 128 << 20);
    if (address == MemoryMap.DEVICE_TREE) {
      address += MEGAPAGE;
    }
    long end = treeAddress > address ? treeAddress : MemoryMap.RAM_BASE + config.memory;
    byte[] bytes = ImageLoader.readBlob(config.initrd, Math.max(0, end - address));
    Segment segment = new Segment(address, bytes, bytes.length);
    add(config.initrd.toString(), segment);
    return segment;
  }

  private void add(String name, Segment segment) throws SetupException {
    requireFree(name, segment);
    parts.add(new Part(name, segment));
  }

  private void requireFree(String name, Segment segment) throws SetupException {
    Part other = overlapping(segment.address(), segment.memorySize());
    if (other != null) {
      long at = Math.max(segment.address(), other.segment.address());
      String cure =
          at < MemoryMap.KERNEL_BASE
              ? "a kernel that starts in M-mode, as xv6 does, needs --firmware none (-bios none)"
              : "give the machine more memory, or load them apart";
      throw new SetupException(
          other.name + " overlaps " + name + " at 0x" + Long.toHexString(at) + "; " + cure);
    }
  }

  private @Nullable Part overlapping(long address, long size) {
    for (Part part : parts) {
      long start = part.segment.address();
      if (Math.max(address, start) < Math.min(address + size, start + part.segment.memorySize())) {
        return part;
      }
    }
    return null;
  }

  void writeTo(Ram ram) {
    for (Part part : parts) {
      Segment segment = part.segment;
      byte[] data = segment.data();
      ram.clear(segment.address() + data.length, segment.memorySize() - data.length);
      ram.write(segment.address(), data, 0, data.length);
    }
  }
}
