package emu.machine;

/** Where a guest stood when it last ran. Later releases may add states. */
public enum GuestState {
  /** It has more to do, if only to wait for a timer. */
  RUNNING,

  /** It is idle, and nothing but typed input could wake it. A panic usually ends so too. */
  HALTED,

  /** It powered off. */
  POWERED_OFF,

  /** It powered off and reported failure. */
  FAILED,

  /** It takes one trap after another, and gets no further. */
  TRAP_LOOP
}
