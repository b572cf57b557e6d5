package emu.internal.grader.judge;

import java.util.List;
import java.util.Locale;

/**
 * How a run ended.
 *
 * @param details the lines of a crash report, or of a failed build
 */
public record Ending(
    Kind kind, String summary, List<String> details, double guestSeconds, long instructions) {

  /** The JSON report stores these, so none may be renamed. */
  public enum Kind {
    /** The hand-in, the build or the image was at fault. */
    NOT_RUN,
    POWER_OFF,
    REBOOT,
    /** The guest powered off and reported failure. */
    FAILURE,
    HALTED,
    CRASH,
    STOP_AT,
    SCRIPT,
    GUEST_TIME,
    INSTRUCTIONS,
    OUTPUT_BYTES,
    TIMEOUT;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
