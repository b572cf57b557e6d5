package emu.internal.sbi;

/** The TIME extension. The boot stub turns Sstc on, so the deadline is simply {@code stimecmp}. */
final class Timer implements Extension {
  @Override
  public long serve(Call call) {
    if (call.function() != 0) {
      return NOT_SUPPORTED;
    }
    call.hart.interrupts.setSupervisorDeadline(call.argument(0));
    return SUCCESS;
  }
}
