package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Mutations;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.MachineConfig.Blob;
import emu.internal.machine.MachineConfig.Drive;
import emu.internal.machine.MachineConfig.Firmware;
import emu.internal.machine.SetupException;
import emu.internal.machine.device.virtio.Disk.Mode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QemuOptionsTest {
  static final String UCORE =
      "-machine virt -nographic -bios default -device loader,file=bin/ucore.img,addr=0x80200000";
  static final String XV6 =
      "-machine virt -bios none -kernel kernel/kernel -m 128M -smp 3 -nographic"
          + " -global virtio-mmio.force-legacy=false -drive file=fs.img,if=none,format=raw,id=x0"
          + " -device virtio-blk-device,drive=x0,bus=virtio-mmio-bus.0";

  private static QemuOptions parse(String line) throws SetupException {
    return QemuOptions.parse(line.split(" ", -1));
  }

  private static String disk(String name, String driveExtra, String deviceExtra) {
    return " -device virtio-blk-device,drive=%s%s -drive file=%s,if=none,id=%s%s"
        .formatted(name, deviceExtra, name, name, driveExtra);
  }

  @Test
  void readsUcoresMakeQemu() throws SetupException {
    QemuOptions options = parse(UCORE);
    assertEquals(Path.of("bin/ucore.img"), options.config.image);
    assertEquals(Firmware.BUILT_IN, options.config.firmware);
    assertEquals(QemuOptions.Serial.STDIO, options.serial);
    assertTrue(options.monitorOnKeyboard);
    assertNull(options.gdb);
  }

  @Test
  void readsUcoresMakeGrade() throws SetupException {
    QemuOptions options =
        parse(
            "-nographic " + UCORE + " -serial file:o,t -monitor null -no-reboot -S -gdb tcp::1234");
    assertEquals(Path.of("o,t"), options.consoleFile);
    assertEquals(new GdbSettings(null, 1234, true), options.gdb);
    assertTrue(options.config.noReboot);
    assertFalse(options.monitorOnKeyboard);
  }

  @Test
  void readsXv6sMakeQemu() throws SetupException {
    MachineConfig config = parse(XV6).config;
    assertEquals(Firmware.NONE, config.firmware);
    assertEquals(3, config.harts);
    assertFalse(config.legacyVirtio);
    assertEquals(List.of(new Drive(Path.of("fs.img"), Mode.WRITE_THROUGH, 0)), config.drives);
  }

  @Test
  void virtioIsLegacyUnlessToldOtherwise() throws SetupException {
    assertTrue(parse("-kernel k").config.legacyVirtio);
    assertFalse(
        parse("-global driver=virtio-mmio,property=force-legacy,value=off").config.legacyVirtio);
  }

  @Test
  void disksWithNoBusFillSlotsFromTheTop() throws SetupException {
    String line = disk("a", "", "") + disk("b", "", ",bus=virtio-mmio-bus.6") + disk("c", "", "");
    List<Drive> drives = parse(line.strip()).config.drives;
    assertEquals(List.of(7, 6, 5), drives.stream().map(Drive::slot).toList());
  }

  @Test
  void snapshotIsADefaultThatEachDriveMayOverride() throws SetupException {
    String line = disk("a", "", "") + disk("b", ",snapshot=off", "") + disk("c", ",readonly", "");
    assertEquals(
        List.of(Mode.SNAPSHOT, Mode.WRITE_THROUGH, Mode.READ_ONLY),
        parse(line.strip() + " -snapshot").config.drives.stream().map(Drive::mode).toList());
  }

  @Test
  void anImageNamedByBothKernelAndLoaderIsLoadedOnce() throws SetupException {
    assertEquals(List.of(), parse(UCORE + " -kernel bin/ucore.img").config.blobs);
  }

  @Test
  void theLoaderAtTheEntryIsTheKernel() throws SetupException {
    MachineConfig config = parse("-device loader,file=a,,b,addr=0x84000000 " + UCORE).config;
    assertEquals(Path.of("bin/ucore.img"), config.image);
    assertEquals(List.of(new Blob(Path.of("a,b"), 0x84000000L)), config.blobs);
  }

  @Test
  void takesTwoDashesLongFormsAndTheLastOfARepeat() throws SetupException {
    QemuOptions options =
        parse(
            "--M type=virt,accel=tcg --cpu rv64,sstc=true -m 64 --m size=2G --smp cores=2,threads=3"
                + " --kernel k --initrd rd --append quiet --bios fw.bin -d int -D log");
    MachineConfig config = options.config;
    assertEquals(2L << 30, config.memory);
    assertEquals(6, config.harts);
    assertEquals(Path.of("rd"), config.initrd);
    assertEquals("quiet", config.kernelArguments);
    assertEquals(Path.of("fw.bin"), config.firmwareFile);
    assertEquals("int log", options.logItems + " " + options.logFile);
  }

  @Test
  void gdbListensOnLoopbackUnlessAHostIsNamed() throws SetupException {
    assertEquals(new GdbSettings(null, 1234, false), parse("-s").gdb);
    assertEquals(new GdbSettings(null, 9, false), parse("-gdb tcp:localhost:9").gdb);
    assertEquals(new GdbSettings("::1", 9, true), parse("-S -gdb tcp:[::1]:9,server,nowait").gdb);
  }

  @Test
  void theFirstSerialOptionGetsTheUart() throws SetupException {
    assertEquals(QemuOptions.Serial.NOWHERE, parse("-serial null").serial);
    QemuOptions options = parse("-serial mon:stdio -serial null -monitor none");
    assertEquals(QemuOptions.Serial.STDIO, options.serial);
    assertTrue(options.monitorOnKeyboard);
    assertFalse(parse("-serial stdio -monitor none").monitorOnKeyboard);
  }

  @Test
  void aQuestionEndsTheLine() throws SetupException {
    assertEquals(QemuHelp.usage(), parse("-nographic -help -hda").answer);
    assertEquals(QemuHelp.MACHINES, parse("-M help").answer);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          -hda bin/ucore.img                         | -hda            | -device loader
          -parallel stdio                            | -parallel stdio | x86
          -frobnicate                                | -frobnicate     | -help
          ucore.img                                  | ucore.img       | -kernel ucore.img
          -kernel                                    | -kernel         | needs a value
          -M spike                                   | spike           | use virt
          -M virt,aia=aplic                          | aplic           | use none
          -M virt,dumpdtb=x                          | dumpdtb         | leave it out
          -cpu sifive-e51                            | sifive-e51      | use rv64
          -cpu rv64,v=true                           | v is always off | leave it out
          -smp 9                                     | -smp 9          | 1 to 8
          -smp many                                  | many            | number
          -m lots                                    | -m lots         | 128M
          -netdev user,id=net0                       | -netdev         | no network
          -device e1000,netdev=net0                  | e1000           | use QEMU
          -device virtio-blk-pci,drive=a             | virtio-blk-pci  | virtio-blk-device
          -device loader,addr=0x80200000             | loader          | add file=
          -device loader,file=a,cpu-num=0            | cpu-num         | leave it out
          -device virtio-blk-device,drive=a          | drive=a         | add -drive
          -drive file=a,media=disk                   | file=a          | if=none
          -drive file=a,if=none,id=a,format=qcow2    | qcow2           | qemu-img convert
          -drive file=a,if=none,id=a,readonly=maybe  | maybe           | on or off
          -global kvm-pit.lost_tick_policy=discard   | kvm-pit         | force-legacy
          -serial pty                                | -serial pty     | file:PATH
          -serial stdio -serial file:a               | file:a          | once
          -monitor stdio                             | -monitor stdio  | Ctrl-A C
          -gdb unix:socket                           | unix:socket     | tcp::PORT
          -gdb tcp::65536                            | 65536           | 1 to 65535
          -S                                         | -S              | add -s
          -append quiet                              | -append         | add -kernel
          """)
  void refusesByNameWithACure(String line, String name, String cure) {
    String message = assertThrows(SetupException.class, () -> parse(line)).getMessage();
    assertTrue(message.contains(name) && message.contains(cure), message);
  }

  @Test
  void refusesTwoDisksOnOneBus() {
    String line = disk("a", "", "") + disk("b", "", ",bus=virtio-mmio-bus.7");
    String message = assertThrows(SetupException.class, () -> parse(line.strip())).getMessage();
    assertTrue(message.contains("drive=b") && message.contains("free bus"), message);
  }

  @Test
  void survivesDamagedCommandLines() {
    Mutations.run(QemuOptionsFuzzer.seeds(), 20_000, QemuOptionsFuzzer::fuzzerTestOneInput);
  }
}
