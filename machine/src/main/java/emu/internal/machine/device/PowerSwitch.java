package emu.internal.machine.device;

/** How a guest ends its run. Both take effect once the current instruction is complete. */
public interface PowerSwitch {
  void powerOff(boolean failure, int code);

  void reboot();
}
