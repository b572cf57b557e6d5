package emu.internal.grader.checkfile;

import java.math.BigDecimal;
import java.util.List;

/**
 * Conditions that earn points if all of them hold.
 *
 * @param expected the lists {@code expect} and {@code expect_regex}
 * @param ordered whether each of those lists must match in its own order
 */
public record Check(
    String name,
    BigDecimal points,
    List<List<LinePattern>> expected,
    boolean ordered,
    List<LinePattern> forbidden) {}
