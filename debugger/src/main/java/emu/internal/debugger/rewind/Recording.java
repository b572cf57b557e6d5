package emu.internal.debugger.rewind;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.loader.KernelImage;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.console.InputEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;

/**
 * All that a run needs to be repeated, but for the contents of its files.
 *
 * @param release the version of emu that made it
 * @param files the kernel, firmware, initrd and disks, in that order
 */
record Recording(
    String release, Settings settings, List<Source> files, List<InputEvent> inputs, End end) {

  /** The choices that change what a guest computes. The engine is not one. */
  record Settings(
      long memory,
      int harts,
      long seed,
      MachineConfig.Firmware firmware,
      boolean legacyVirtio,
      String kernelArguments) {

    static Settings of(MachineConfig config) {
      return new Settings(
          config.memory,
          config.harts,
          config.seed,
          config.firmware,
          config.legacyVirtio,
          config.kernelArguments);
    }
  }

  /** What a file is to the machine. */
  enum Role {
    IMAGE,
    FIRMWARE,
    INITRD,
    DISK
  }

  /** A file, known by its hash. The name is only for messages, and is never opened. */
  record Source(Role role, String sha256, String name) {

    /** The files of a machine that has not yet run. */
    static List<Source> of(Machine machine) throws SetupException {
      MachineConfig config = machine.config;
      List<Source> files = new ArrayList<>();
      KernelImage kernel = machine.kernel();
      if (kernel != null && config.image != null) {
        files.add(new Source(Role.IMAGE, kernel.sha256(), nameOf(config.image)));
      }
      if (config.firmwareFile != null) {
        files.add(of(Role.FIRMWARE, config.firmwareFile));
      }
      if (config.initrd != null) {
        files.add(of(Role.INITRD, config.initrd));
      }
      for (MachineConfig.Drive drive : config.drives) {
        files.add(of(Role.DISK, drive.file()));
      }
      return files;
    }

    private static Source of(Role role, Path file) throws SetupException {
      if (!Files.isRegularFile(file)) {
        throw new SetupException(file + " cannot be read twice, as a recording needs; copy it");
      }
      try (DigestInputStream in =
          new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
        in.transferTo(OutputStream.nullOutputStream());
        String hash = HexFormat.of().formatHex(in.getMessageDigest().digest());
        return new Source(role, hash, nameOf(file));
      } catch (IOException e) {
        throw new SetupException("cannot read " + file + " (" + RecordingFormat.cause(e) + ")");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("every Java runtime has SHA-256", e);
      }
    }

    /** Without its folders, which would tell the reader about the sender's computer. */
    private static String nameOf(Path file) {
      return String.valueOf(file.getFileName());
    }
  }

  /**
   * Where the run ended.
   *
   * @param byGuest whether the guest powered off or died there, as against being stopped
   * @param state a checksum of the machine there, or {@link #UNKNOWN}
   */
  record End(long steps, boolean byGuest, String state) {
    static final String UNKNOWN = "--------";

    /** The end of a run that has just stopped. */
    static End of(Machine machine, Stop stop) {
      ByteBuffer state = ByteBuffer.allocate((machine.harts.size() * 65 + 1) * Long.BYTES);
      for (Hart hart : machine.harts) {
        state.putLong(hart.pc);
        Arrays.stream(hart.registers, 0, Registers.DISCARD).forEach(state::putLong);
      }
      CRC32 checksum = new CRC32();
      checksum.update(state.putLong(machine.console.output.bytesPrinted()).array());
      boolean byGuest =
          switch (stop.reason()) {
            case POWER_OFF, FAILURE, REBOOT, HALTED, TRAP_LOOP -> true;
            default -> false;
          };
      return new End(
          machine.steps(), byGuest, HexFormat.of().toHexDigits((int) checksum.getValue()));
    }
  }
}
