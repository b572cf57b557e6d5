package emu.internal.cli;

import emu.internal.machine.Clock;
import emu.internal.machine.RunLimits;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * This process's {@code ulimit -t}.
 *
 * <p>Grading scripts count on it to end QEMU, which burns a second of CPU for each second that
 * ucore idles. We burn none, so we charge idle guest time to the limit ourselves.
 */
final class CpuLimit {
  static final long NONE = 0;

  /**
   * QEMU runs up to two billion instructions in a second of CPU, and those are twenty seconds of
   * our guest time. A busy guest gets that much, unless the real limit ends the process first.
   */
  private static final int BUSY_SECONDS_PER_SECOND = 20;

  private static final String LABEL = "Max cpu time";

  private CpuLimit() {}

  /** The soft limit in seconds, or {@link #NONE}. */
  static long seconds() {
    try (InputStream in = new FileInputStream("/proc/self/limits")) {
      String table = text(in);
      int row = table.indexOf(LABEL);
      return row < 0 ? NONE : leadingNumber(table.substring(row + LABEL.length()).trim());
    } catch (IOException noProcFileSystem) {
      return askShell();
    }
  }

  /** Bounds a run so that the guest gets at least as far as it would on QEMU. */
  static void apply(long seconds, RunLimits limits) {
    limits.idleCycles = Clock.cyclesIn((double) seconds);
    limits.cycles = limits.idleCycles + Clock.cyclesIn((double) seconds * BUSY_SECONDS_PER_SECOND);
  }

  private static long askShell() {
    try (InputStream in =
        new ProcessBuilder("/bin/sh", "-c", "ulimit -t").start().getInputStream()) {
      return leadingNumber(text(in));
    } catch (IOException noShell) {
      return NONE;
    }
  }

  private static String text(InputStream in) throws IOException {
    return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
  }

  /** "unlimited" has no digits, and so gives {@link #NONE}. */
  private static long leadingNumber(String text) {
    long number = NONE;
    for (int i = 0; i < text.length() && Character.isDigit(text.charAt(i)); i++) {
      number = Math.min(10 * number + text.charAt(i) - '0', Integer.MAX_VALUE);
    }
    return number;
  }
}
