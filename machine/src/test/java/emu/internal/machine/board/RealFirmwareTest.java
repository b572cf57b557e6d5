package emu.internal.machine.board;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.guests.Guests;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.OnBothEngines;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's OpenSBI and U-Boot, which were written for QEMU and know nothing of us. */
class RealFirmwareTest {
  private static final Path OPENSBI = Path.of("/usr/lib/riscv64-linux-gnu/opensbi/generic");
  private static final Path U_BOOT = Path.of("/usr/lib/u-boot/qemu-riscv64_smode/u-boot.bin");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "fw_jump.bin, INTERPRETER",
    "fw_jump.elf, JIT",
    "fw_dynamic.elf, INTERPRETER",
    "fw_dynamic.bin, JIT"
  })
  void openSbiStartsUBootOnTwoHartsAndItReadsTheDisk(String firmware, EngineMode engine)
      throws IOException {
    MachineConfig config = underOpenSbi(firmware, U_BOOT, engine);
    Path disk = Files.writeString(directory.resolve("disk.img"), "Sector zero.");
    config.drives.add(new MachineConfig.Drive(disk, Disk.Mode.READ_ONLY, 0));
    Rig rig = new Rig(config);
    awaitOutput(rig, "Hit any key to stop autoboot");
    rig.type("\n");
    awaitOutput(rig, "=> ");
    rig.type("virtio scan; virtio read 84000000 0 1; md.b 84000000 10; poweroff\n");
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(30).reason(), rig.output());
    rig.machine.close();
    assertTrue(rig.output().matches("(?s).*Platform HART Count +: 2.*Sector zero.*"), rig.output());
  }

  @OnBothEngines
  void openSbiStartsTheLab2Kernel(EngineMode engine) {
    for (String firmware : List.of("fw_jump.bin", "fw_dynamic.bin")) {
      Rig rig = new Rig(underOpenSbi(firmware, Guests.built("best-fit.img"), engine));
      assertEquals(Stop.Reason.HALTED, rig.runToSecond(30).reason(), rig.output());
      assertTrue(rig.output().contains("check_alloc_page() succeeded!"), rig.output());
    }
  }

  private static MachineConfig underOpenSbi(String firmware, Path image, EngineMode engine) {
    MachineConfig config = new MachineConfig();
    config.setFirmware(firmware, OPENSBI);
    config.image = image;
    config.harts = 2;
    config.engine = engine;
    return config;
  }

  private static void awaitOutput(Rig rig, String text) {
    for (int hundredths = 1; hundredths < 1000 && !rig.output().contains(text); hundredths++) {
      rig.runToSecond(hundredths / 100.0);
    }
    assertTrue(rig.output().contains(text), rig.output());
  }
}
