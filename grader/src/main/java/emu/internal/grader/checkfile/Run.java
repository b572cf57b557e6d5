package emu.internal.grader.checkfile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One boot of one kernel, and the checks on what it prints. */
public record Run(
    String name,
    @Nullable String build,
    MachineSettings machine,
    Limits limits,
    @Nullable String stopAt,
    List<Step> script,
    List<Check> checks) {

  /** Times are in seconds: {@code guestTime} on the guest's clock, the others on the wall's. */
  public record Limits(
      double guestTime, long instructions, int outputBytes, double timeout, double buildTimeout) {}

  /** Waits for some output, then types. A step with nothing to type ends the run. */
  public record Step(String waitFor, @Nullable String type) {}
}
