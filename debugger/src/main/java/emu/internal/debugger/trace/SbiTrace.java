package emu.internal.debugger.trace;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.mmu.Privilege;
import emu.internal.sbi.Sbi;
import java.util.Arrays;

/** Calls to the firmware, with their results if it is the built-in one. */
final class SbiTrace implements HartListener {
  private static final int FIRST_MODERN_EXTENSION = 0x10;
  private static final int LEGACY_PUTCHAR = 1;

  private final Trace trace;
  private long[] before = {};
  private long pc;

  SbiTrace(Trace trace) {
    this.trace = trace;
  }

  @Override
  public void firmwareCalled(Hart hart) {
    before = Arrays.copyOf(hart.registers, Registers.F0);
    pc = hart.pc;
  }

  @Override
  public void firmwareReturned(Hart hart) {
    String value = isLegacy(before) ? "" : ", " + hex(hart.registers[Registers.A1]);
    write(hart, before, pc, " = " + hart.registers[Registers.A0] + value);
  }

  @Override
  public void trapTaken(Hart hart, TrapRecord trap) {
    if (trap.cause == Cause.ECALL + Privilege.SUPERVISOR) {
      write(hart, Arrays.copyOf(hart.registers, Registers.F0), trap.pc, "");
    }
  }

  private void write(Hart hart, long[] x, long at, String result) {
    int privilege = Privilege.SUPERVISOR;
    if (trace.scope.contains(at, privilege)) {
      trace.write(
          hart,
          privilege,
          "sbi",
          () ->
              Sbi.describe(x[Registers.A7], x[Registers.A6])
                  + ("("
                      + arguments(x)
                      + ")"
                      + result
                      + " at "
                      + trace.places.name(at, privilege)));
    }
  }

  private static String arguments(long[] x) {
    long first = x[Registers.A0];
    if (x[Registers.A7] == LEGACY_PUTCHAR && first >= ' ' && first <= '~') {
      return "'" + (char) first + "'";
    }
    return isLegacy(x)
        ? hex(first)
        : hex(first) + ", " + hex(x[Registers.A1]) + ", " + hex(x[Registers.A2]);
  }

  private static boolean isLegacy(long[] x) {
    return Long.compareUnsigned(x[Registers.A7], FIRST_MODERN_EXTENSION) < 0;
  }
}
