package emu.internal.debugger.lint;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;

/** An instruction that a finding may come to blame. */
record Site(long pc, long returnAddress, int privilege) {
  static Site of(Hart hart) {
    return new Site(hart.pc, hart.registers[Registers.RA], hart.privilege);
  }
}
