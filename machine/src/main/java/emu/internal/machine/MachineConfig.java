package emu.internal.machine;

import emu.internal.core.EngineMode;
import emu.internal.machine.device.virtio.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What machine to build. Every front end fills one in; {@link Machine#create} checks it. */
public final class MachineConfig {
  public static final int MAX_HARTS = 8;
  public static final long MIN_MEMORY = 4L << 20;
  public static final long MAX_MEMORY = 64L << 30;

  /** What runs first, at the start of RAM. */
  public enum Firmware {
    /** Our SBI, which enters the kernel in S-mode. */
    BUILT_IN,
    /** The kernel itself, in M-mode. */
    NONE,
    /** {@link #firmwareFile}. */
    FILE
  }

  /** A block device in one of the eight virtio slots. */
  public record Drive(Path file, Disk.Mode mode, int slot) {}

  /** A further image to put in RAM; a raw one goes to the address. */
  public record Blob(Path file, long address) {}

  /** The kernel. Without one, the firmware runs alone. */
  public @Nullable Path image;

  /** Which member to boot, if the image is an archive. */
  public @Nullable String member;

  public @Nullable Path symbols;

  /** Where to load the kernel, if not where the firmware will jump. The jump does not follow it. */
  public @Nullable Long loadAddress;

  public final List<Blob> blobs = new ArrayList<>();
  public Firmware firmware = Firmware.BUILT_IN;
  public @Nullable Path firmwareFile;
  public @Nullable Path initrd;
  public String kernelArguments = "";
  public long memory = 128L << 20;
  public int harts = 1;

  /** Anything but 0 cuts the harts' turns short at random, and the same way for the same seed. */
  public long seed;

  public final List<Drive> drives = new ArrayList<>();
  public boolean legacyVirtio;

  /** Whether guest time follows the host's clock, which gives up repeatability. */
  public boolean hostClock;

  /** Whether a reboot ends the run instead. */
  public boolean noReboot;

  public EngineMode engine = EngineMode.AUTO;

  /** Takes {@code default}, {@code none} or a file, as the command line and check files give it. */
  public void setFirmware(String choice, Path relativeTo) {
    firmware =
        switch (choice) {
          case "default" -> Firmware.BUILT_IN;
          case "none" -> Firmware.NONE;
          default -> Firmware.FILE;
        };
    firmwareFile = firmware == Firmware.FILE ? relativeTo.resolve(choice) : null;
  }

  /** Reads a size such as 128M or 2G. As in QEMU, a bare number is in MiB. */
  public static long parseMemory(String text) throws SetupException {
    int digits = 0;
    while (digits < text.length() && "0123456789.".indexOf(text.charAt(digits)) >= 0) {
      digits++;
    }
    int shift =
        switch (text.substring(digits).trim().toUpperCase(Locale.ROOT)) {
          case "B" -> 0;
          case "K", "KB", "KIB" -> 10;
          case "", "M", "MB", "MIB" -> 20;
          case "G", "GB", "GIB" -> 30;
          default -> -1;
        };
    String number = text.substring(0, digits);
    int point = number.indexOf('.');
    if (shift < 0 || digits == 0 || number.equals(".") || point != number.lastIndexOf('.')) {
      throw new SetupException("'" + text + "' is not a memory size; write it like 128M or 2G");
    }
    double amount = point < 0 && digits < 18 ? Long.parseLong(number) : Double.parseDouble(number);
    return (long) (amount * (1L << shift));
  }

  void validate() throws SetupException {
    if (memory < MIN_MEMORY || memory > MAX_MEMORY || memory % 4096 != 0) {
      throw new SetupException("memory must be from 4M to 64G, in whole 4K pages; 128M is usual");
    }
    if (harts < 1 || harts > MAX_HARTS) {
      throw new SetupException("the machine has 1 to " + MAX_HARTS + " harts, not " + harts);
    }
  }
}
