package emu.internal.grader.judge;

import java.math.BigDecimal;
import java.util.List;

/**
 * How one check went.
 *
 * @param problems a line for each condition that failed
 */
public record CheckResult(String name, BigDecimal possible, List<String> problems) {
  public boolean passed() {
    return problems.isEmpty();
  }

  public BigDecimal score() {
    return passed() ? possible : BigDecimal.ZERO;
  }
}
