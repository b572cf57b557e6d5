package emu.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import java.util.List;
import java.util.stream.Stream;

/** Any words, split at spaces, are refused or describe a sane machine. Nothing is opened or run. */
public final class QemuOptionsFuzzer {
  private QemuOptionsFuzzer() {}

  public static List<byte[]> seeds() {
    return Stream.of(
            QemuOptionsTest.UCORE + " -serial file:.qemu.out -monitor null -no-reboot -S -s",
            QemuOptionsTest.XV6 + " -S -gdb tcp:[::1]:25000,server,nowait",
            "--M virt,accel=tcg -cpu rv64,sstc=on -smp cores=2,threads=2 -m size=1.5G -d int -D log",
            "-kernel a,,b -initrd b -append c -serial mon:stdio -serial null -display none -net none",
            "-snapshot -drive file=a,if=none,id=a,readonly=on -device virtio-blk-device,drive=a",
            "-global driver=virtio-mmio,property=force-legacy,value=off -device help -hda x")
        .map(line -> line.getBytes(UTF_8))
        .toList();
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    QemuOptions options;
    try {
      options = QemuOptions.parse(new String(bytes, UTF_8).split(" ", -1));
    } catch (SetupException e) {
      assertFalse(e.getMessage().isBlank());
      return;
    }
    MachineConfig config = options.config;
    assertTrue(config.harts >= 1 && config.harts <= MachineConfig.MAX_HARTS);
    assertTrue(config.memory >= 0);
    assertEquals(
        config.drives.size(),
        config.drives.stream().map(MachineConfig.Drive::slot).distinct().count());
    assertEquals(options.serial == QemuOptions.Serial.FILE, options.consoleFile != null);
    assertTrue(options.gdb == null || (options.gdb.port() >= 1 && options.gdb.port() <= 65535));
  }
}
