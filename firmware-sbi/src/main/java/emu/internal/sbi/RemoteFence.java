package emu.internal.sbi;

/** The RFENCE extension. The TLB and decoded code are always coherent, so a fence has no work. */
final class RemoteFence implements Extension {
  /** The later functions are for hypervisors. */
  private static final int LAST_SUPERVISOR_FUNCTION = 2;

  @Override
  public long serve(Call call) {
    if (call.function() < 0 || call.function() > LAST_SUPERVISOR_FUNCTION) {
      return NOT_SUPPORTED;
    }
    return call.maskedHarts() == null ? INVALID_PARAMETER : SUCCESS;
  }
}
