package emu.internal.machine.device;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.machine.Clock;
import emu.internal.mmu.Device;
import emu.internal.mmu.Frame;
import java.util.List;

/** The core-local interruptor: machine software interrupts and timers. The harts hold its state. */
public final class Clint implements Device {
  private static final int MTIMECMP = 0x4000;
  private static final int MTIME = 0xbff8;

  private final List<Hart> harts;
  private final Clock clock;

  public Clint(List<Hart> harts, Clock clock) {
    this.harts = harts;
    this.clock = clock;
  }

  @Override
  public boolean accepts(long offset, int size) {
    return offset % size == 0 && (size == 4 || (size == 8 && offset >= MTIMECMP));
  }

  /** A loop that watches the time is not idle, though nothing else in it changes. */
  @Override
  public boolean readChangesState(long offset) {
    return (offset & ~7) == MTIME;
  }

  @Override
  public long read(long offset, int size) {
    if (offset < 4L * harts.size()) {
      return harts.get((int) offset / 4).interrupts.pending() >> Interrupts.MACHINE_SOFTWARE & 1;
    }
    return timerRegister(offset & ~7) >>> (offset << 3);
  }

  @Override
  public void write(long offset, int size, long value) {
    if (offset < 4L * harts.size()) {
      harts.get((int) offset / 4).interrupts.signal(Interrupts.MACHINE_SOFTWARE, (value & 1) != 0);
      return;
    }
    long register = offset & ~7;
    long kept = timerRegister(register) & ~(Frame.mask(size) << (offset << 3));
    long whole = kept | value << (offset << 3);
    if (register == MTIME) {
      clock.setTime(whole);
    } else if (isDeadline(register)) {
      owner(register).setMachineDeadline(whole);
    }
  }

  private long timerRegister(long register) {
    if (register == MTIME) {
      return clock.time();
    }
    return isDeadline(register) ? owner(register).machineDeadline() : 0;
  }

  private boolean isDeadline(long register) {
    return register >= MTIMECMP && register < MTIMECMP + 8L * harts.size();
  }

  private Interrupts owner(long register) {
    return harts.get((int) (register - MTIMECMP) / 8).interrupts;
  }
}
