package emu.internal.grader.checkfile;

import emu.internal.grader.alloc.AllocCheck;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Conditions that earn points if all of them hold.
 *
 * @param expected the lists {@code expect} and {@code expect_regex}
 * @param ordered whether each of those lists must match in its own order
 * @param allocator how to check the allocators, if they must be sound
 */
public record Check(
    String name,
    BigDecimal points,
    List<List<LinePattern>> expected,
    boolean ordered,
    List<LinePattern> forbidden,
    AllocCheck.@Nullable Settings allocator) {}
