package emu.internal.grader.alloc.model;

import emu.internal.machine.SetupException;
import java.util.Locale;

/** Which free block a page allocator must choose. */
public enum Policy {
  FIRST_FIT,
  BEST_FIT,
  BUDDY,
  ANY;

  /** Reads the word that the command line and check files use. */
  public static Policy parse(String word) throws SetupException {
    for (Policy policy : values()) {
      if (policy.toString().equals(word)) {
        return policy;
      }
    }
    throw new SetupException("the policy is first-fit, best-fit, buddy or any, not '" + word + "'");
  }

  /** What a manager's name promises. In ucore, the default manager is first fit. */
  public static Policy promisedBy(String managerName) {
    String name = managerName.toLowerCase(Locale.ROOT);
    if (name.contains("buddy")) {
      return BUDDY;
    }
    if (name.contains("best")) {
      return BEST_FIT;
    }
    return name.contains("first") || name.contains("default") ? FIRST_FIT : ANY;
  }

  /** Whether any run of adjacent free pages can serve a request, aligned or not. */
  public boolean fitsRuns() {
    return this == FIRST_FIT || this == BEST_FIT;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
