package emu.internal.sbi;

/** One SBI extension. */
interface Extension {
  long SUCCESS = 0;
  long NOT_SUPPORTED = -2;
  long INVALID_PARAMETER = -3;
  long INVALID_ADDRESS = -5;
  long ALREADY_AVAILABLE = -6;

  /** Serves a call, and returns the error code for a0. */
  long serve(Call call);
}
