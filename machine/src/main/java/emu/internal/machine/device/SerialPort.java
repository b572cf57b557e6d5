package emu.internal.machine.device;

/** The host's end of the console. */
public interface SerialPort {
  /** Shows one byte of the guest's output. */
  void put(int b);

  /** How many bytes of input can be taken now. */
  int waiting();

  /** Removes and returns the next byte of input, or returns -1 if there is none. */
  int take();
}
