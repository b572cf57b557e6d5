package emu.internal.sbi;

import emu.internal.core.Hart;
import java.util.List;

/** What the firmware needs from the board. */
public interface SbiPlatform {
  /** All harts, in order of id from 0. */
  List<Hart> harts();

  void putByte(int value);

  /** The next byte of console input, or -1. It never waits. */
  int pollByte(Hart caller);

  void powerOff(boolean failure);

  void reboot();
}
