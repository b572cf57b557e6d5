package emu.internal.machine.device;

import emu.internal.mmu.Device;

/** SiFive's test device: a command in the low half of one register, and a code in the high half. */
public final class TestFinisher implements Device {
  public static final int FAIL = 0x3333;
  public static final int PASS = 0x5555;
  public static final int RESET = 0x7777;

  private final PowerSwitch power;

  public TestFinisher(PowerSwitch power) {
    this.power = power;
  }

  @Override
  public long read(long offset, int size) {
    return 0;
  }

  @Override
  public void write(long offset, int size, long value) {
    switch (offset == 0 ? (int) value & 0xffff : 0) {
      case FAIL -> power.powerOff(true, (int) value >>> 16);
      case PASS -> power.powerOff(false, 0);
      case RESET -> power.reboot();
      default -> {}
    }
  }
}
