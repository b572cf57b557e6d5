package emu.internal.benchmarks.compare;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The machine that every side runs, and each side's way of asking for it. */
final class Board {
  @Option(names = "--harts", paramLabel = "N", description = "Harts (default: 1).")
  int harts = 1;

  @Option(names = "--memory", paramLabel = "SIZE", description = "RAM (default: 128M).")
  String memory = "128M";

  @Option(
      names = "--firmware",
      paramLabel = "default|none|FILE",
      description = "Each side's own SBI; none, as for xv6; or a file.")
  String firmware = "default";

  @Option(
      names = "--disk",
      paramLabel = "FILE",
      description = "A virtio disk. It is a snapshot: the file never changes.")
  @Nullable Path disk;

  static String launcher(String name) {
    return Guests.root().resolve("bin").resolve(name).toString();
  }

  List<String> emu(Path image, EngineMode engine) {
    List<String> command = new ArrayList<>(List.of(launcher("emu"), "boot", image.toString()));
    command.addAll(List.of("--harts=" + harts, "--memory=" + memory, "--firmware=" + firmware));
    command.add("--engine=" + engine.name().toLowerCase(Locale.ROOT));
    if (disk != null) {
      command.addAll(List.of("--disk", Stopwatch.DISK, "--disk-snapshot"));
    }
    return command;
  }

  List<String> qemu(String program, Path image) {
    List<String> command = new ArrayList<>(List.of(program, "-machine", "virt", "-nographic"));
    command.addAll(List.of("-smp", Integer.toString(harts), "-m", memory));
    command.addAll(List.of("-bios", firmware, "-kernel", image.toString()));
    if (disk != null) {
      command.addAll(List.of("-global", "virtio-mmio.force-legacy=false", "-snapshot"));
      command.addAll(List.of("-drive", "if=none,format=raw,id=x0,file=" + Stopwatch.DISK));
      command.addAll(List.of("-device", "virtio-blk-device,drive=x0,bus=virtio-mmio-bus.0"));
    }
    return command;
  }

  /** Splits the template into words before filling it in, so that a path may hold spaces. */
  List<String> peer(String template, Path image) {
    return List.of(template.strip().split("\\s+")).stream()
        .map(word -> word.replace("{harts}", Integer.toString(harts)).replace("{memory}", memory))
        .map(word -> word.replace("{image}", image.toString()))
        .toList();
  }
}
