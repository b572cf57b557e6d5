package emu.internal.grader.checkfile;

import emu.internal.core.EngineMode;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.device.virtio.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The machine of a run. Paths are as the check file gives them, so they fit any hand-in. */
public record MachineSettings(
    Path image,
    @Nullable Path symbols,
    Path firmware,
    @Nullable Path initrd,
    List<Path> disks,
    String append,
    long memory,
    int harts,
    long seed,
    boolean legacyVirtio,
    EngineMode engine) {

  /** The machine, with relative paths starting from {@code top}. */
  public MachineConfig toConfig(Path top) {
    MachineConfig config = new MachineConfig();
    config.image = top.resolve(image);
    config.symbols = symbols == null ? null : top.resolve(symbols);
    config.initrd = initrd == null ? null : top.resolve(initrd);
    config.setFirmware(firmware.toString(), top);
    for (Path disk : disks) {
      int slot = config.drives.size();
      config.drives.add(new MachineConfig.Drive(top.resolve(disk), Disk.Mode.SNAPSHOT, slot));
    }
    config.kernelArguments = append;
    config.memory = memory;
    config.harts = harts;
    config.seed = seed;
    config.legacyVirtio = legacyVirtio;
    config.engine = engine;
    config.noReboot = true;
    return config;
  }

  /** Every file that is named. */
  public List<Path> files() {
    Path firmwareFile = toConfig(Path.of("")).firmwareFile;
    return Stream.concat(Stream.of(image, symbols, firmwareFile, initrd), disks.stream())
        .filter(Objects::nonNull)
        .toList();
  }
}
