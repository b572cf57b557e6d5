package emu.internal.machine.device;

/** A wire from a device to the interrupt controller. */
public interface InterruptLine {
  /**
   * Requests an interrupt, or withdraws the request. Every {@code true} is a new request, even if
   * the line was high already; {@link Plic} says why.
   */
  void set(boolean level);
}
