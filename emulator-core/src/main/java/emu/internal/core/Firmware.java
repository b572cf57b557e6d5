package emu.internal.core;

/**
 * Firmware written in Java, which answers an S-mode {@code ecall} in place of an M-mode handler.
 */
public interface Firmware {
  /** Serves the call in the hart's registers. The pc is already past the {@code ecall}. */
  void call(Hart hart);
}
