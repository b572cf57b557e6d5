package emu.internal.cli;

import emu.internal.core.EngineMode;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.device.virtio.Disk;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe the machine, for every command that builds one. */
final class MachineOptions {
  @Option(names = "--symbols", paramLabel = "ELF", description = "The ELF of a raw image.")
  @Nullable String symbols;

  @Option(
      names = "--member",
      paramLabel = "NAME",
      description = "The kernel to take from an archive that holds several.")
  @Nullable String member;

  @Option(names = "--memory", paramLabel = "SIZE", description = "RAM (default: 128M).")
  @Nullable String memory;

  @Option(
      names = "--firmware",
      paramLabel = "default|none|FILE",
      description = "The built-in SBI; none, to start the kernel in M-mode; or real firmware.")
  String firmware = "default";

  @Option(names = "--harts", paramLabel = "N", description = "1 to 8 harts (default: 1).")
  int harts = 1;

  @Option(
      names = "--disk",
      paramLabel = "FILE",
      description = "A raw disk image, written through. Repeat it for more disks.")
  List<String> disks = new ArrayList<>();

  @Option(names = "--disk-snapshot", description = "Keep disk writes in memory, not in the files.")
  boolean diskSnapshot;

  @Option(names = "--virtio-legacy", description = "Offer virtio version 1, for xv6 before 2022.")
  boolean legacyVirtio;

  @Option(names = "--initrd", paramLabel = "FILE", description = "An initial RAM disk.")
  @Nullable String initrd;

  @Option(names = "--append", paramLabel = "TEXT", description = "The kernel's command line.")
  String append = "";

  @Option(
      names = "--engine",
      paramLabel = "auto|interpreter|jit",
      description = "How guest code runs. The results are the same (default: auto).")
  EngineMode engine = EngineMode.AUTO;

  MachineConfig toConfig(String image) throws SetupException {
    MachineConfig config = new MachineConfig();
    config.image = path(image);
    config.member = member;
    config.symbols = symbols == null ? null : path(symbols);
    config.initrd = initrd == null ? null : path(initrd);
    if (memory != null) {
      config.memory = MachineConfig.parseMemory(memory);
    }
    config.setFirmware(path(firmware).toString(), Path.of(""));
    config.harts = harts;
    config.kernelArguments = append;
    config.legacyVirtio = legacyVirtio;
    config.engine = engine;
    for (String disk : disks) {
      Disk.Mode mode = diskSnapshot ? Disk.Mode.SNAPSHOT : Disk.Mode.WRITE_THROUGH;
      config.drives.add(new MachineConfig.Drive(path(disk), mode, config.drives.size()));
    }
    return config;
  }

  static Path path(String name) throws SetupException {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new SetupException(
          "'" + name + "' is not a file name in this locale; set LANG=C.UTF-8, or rename it");
    }
  }
}
