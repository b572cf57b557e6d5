package emu.internal.machine.device;

import emu.internal.core.GuestClock;
import emu.internal.mmu.Frame;
import emu.internal.mmu.FrameWatcher;
import emu.internal.mmu.Ram;

/** Spike's host interface, as far as test programs use it: a word of RAM to exit and print with. */
public final class Htif implements FrameWatcher {
  /** Device 1, command 1, in the top two bytes. */
  private static final long PUT_BYTE = 0x0101;

  private final Ram ram;
  private final long tohost;
  private final GuestClock clock;
  private final SerialPort console;
  private final PowerSwitch power;

  public Htif(Ram ram, long tohost, GuestClock clock, SerialPort console, PowerSwitch power) {
    this.ram = ram;
    this.tohost = tohost;
    this.clock = clock;
    this.console = console;
    this.power = power;
  }

  @Override
  public void beforeChange(Frame frame, int offset, int length) {
    if (((frame.address + offset) & ~7) == tohost) {
      clock.reschedule();
    }
  }

  /** Carries out the command that the guest has written, if any. */
  public void serve() {
    long command = ram.read(tohost, Long.BYTES);
    if (command >>> 48 == PUT_BYTE) {
      console.put((int) command & 0xff);
      ram.write(tohost, Long.BYTES, 0);
    } else if (command >>> 48 == 0 && (command & 1) != 0) {
      power.powerOff(command != 1, (int) (command >>> 1));
    }
  }
}
