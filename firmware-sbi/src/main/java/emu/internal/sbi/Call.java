package emu.internal.sbi;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One SBI call: a7 names the extension, a6 the function, and a0 onwards are its arguments. */
final class Call {
  final Hart hart;
  final SbiPlatform platform;

  /** What goes back in a1. */
  long value;

  /** Set by a call that resumes elsewhere, with registers of its own. */
  boolean neverReturns;

  Call(Hart hart, SbiPlatform platform) {
    this.hart = hart;
    this.platform = platform;
  }

  long function() {
    return hart.registers[Registers.A6];
  }

  long argument(int index) {
    return hart.registers[Registers.A0 + index];
  }

  long succeed(long result) {
    value = result;
    return Extension.SUCCESS;
  }

  @Nullable Hart hart(long id) {
    List<Hart> harts = platform.harts();
    return id >= 0 && id < harts.size() ? harts.get((int) id) : null;
  }

  /** The harts that the mask and base in the first two arguments name; null if one is missing. */
  @Nullable List<Hart> maskedHarts() {
    long base = argument(1);
    if (base == -1) {
      return platform.harts();
    }
    List<Hart> chosen = new ArrayList<>();
    for (long mask = argument(0); mask != 0; mask &= mask - 1) {
      Hart target = base < 0 ? null : hart(base + Long.numberOfTrailingZeros(mask));
      if (target == null) {
        return null;
      }
      chosen.add(target);
    }
    return chosen;
  }
}
