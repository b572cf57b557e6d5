package emu.internal.sbi;

/** The SRST extension: power off or reboot. */
final class SystemReset implements Extension {
  private static final int SHUTDOWN = 0;
  private static final int WARM_REBOOT = 2;
  private static final int SYSTEM_FAILURE = 1;

  @Override
  public long serve(Call call) {
    if (call.function() != 0) {
      return NOT_SUPPORTED;
    }
    int type = (int) call.argument(0);
    int reason = (int) call.argument(1);
    if (type < 0 || type > WARM_REBOOT || reason < 0 || reason > SYSTEM_FAILURE) {
      return INVALID_PARAMETER;
    }
    if (type == SHUTDOWN) {
      call.platform.powerOff(reason == SYSTEM_FAILURE);
    } else {
      call.platform.reboot();
    }
    return SUCCESS;
  }
}
