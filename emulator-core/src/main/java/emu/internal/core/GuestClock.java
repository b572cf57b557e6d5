package emu.internal.core;

/** The board's time, as a hart sees it. */
public interface GuestClock {
  /** The cycles before the instruction now running. */
  long cycles();

  /** {@code mtime}. */
  long time();

  /** A timer's deadline has moved, so the running hart must hand control back soon. */
  void reschedule();
}
