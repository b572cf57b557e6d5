package emu.internal.sbi;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import java.util.List;

/** The IPI extension: a supervisor software interrupt on other harts. */
final class Ipi implements Extension {
  static final long PENDING_BIT = 1L << Interrupts.SUPERVISOR_SOFTWARE;

  @Override
  public long serve(Call call) {
    if (call.function() != 0) {
      return NOT_SUPPORTED;
    }
    List<Hart> targets = call.maskedHarts();
    if (targets == null) {
      return INVALID_PARAMETER;
    }
    for (Hart target : targets) {
      send(target);
    }
    return SUCCESS;
  }

  static void send(Hart target) {
    if (target.state != Hart.State.STOPPED) {
      target.interrupts.writePending(PENDING_BIT, PENDING_BIT);
    }
  }
}
