package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.CallFrame;
import emu.internal.machine.Machine;
import emu.internal.machine.Stop;

/**
 * How a run ended, in words.
 *
 * @param summary one line
 * @param details whole lines that explain a crash, or nothing
 */
public record Verdict(Stop stop, Kind kind, String summary, String details) {
  /** What the ending means for whoever ran the guest. */
  public enum Kind {
    NORMAL,
    /** The guest said that it had failed. */
    FAILURE,
    CRASH,
    TIMEOUT
  }

  public static Verdict of(Machine machine, Stop stop) {
    Hart hart = machine.harts.get(stop.hart());
    return switch (stop.reason()) {
      case POWER_OFF -> brief(stop, Kind.NORMAL, "the guest powered off");
      case REBOOT -> brief(stop, Kind.NORMAL, "the guest asked for a reboot");
      case FAILURE -> brief(stop, Kind.FAILURE, "the guest reported failure, code " + stop.code());
      case GUEST_TIME -> brief(stop, Kind.NORMAL, "the guest time ran out");
      case TIMEOUT -> brief(stop, Kind.TIMEOUT, "timed out at " + place(machine, hart.pc));
      case HALTED -> halted(machine, stop, hart);
      case TRAP_LOOP -> trapLoop(machine, stop, hart);
      default -> brief(stop, Kind.NORMAL, "stopped at " + place(machine, hart.pc));
    };
  }

  /** Whether the user needs telling, having neither asked for this ending nor seen it coming. */
  public boolean isNews() {
    return kind != Kind.NORMAL || stop.reason() == Stop.Reason.HALTED;
  }

  private static Verdict brief(Stop stop, Kind kind, String summary) {
    return new Verdict(stop, kind, summary, "");
  }

  private static Verdict halted(Machine machine, Stop stop, Hart hart) {
    KernelImage kernel = machine.kernel();
    for (CallFrame frame : Backtrace.of(machine, hart)) {
      Symbol function = kernel == null ? null : kernel.symbols().at(frame.lookupAddress());
      if (function != null && function.name().endsWith("panic")) {
        return brief(stop, Kind.CRASH, "the kernel panicked, and halted in " + function.name());
      }
    }
    String where = place(machine, hart.pc);
    return brief(stop, Kind.NORMAL, "the guest halted at " + where + ": nothing can wake it");
  }

  private static Verdict trapLoop(Machine machine, Stop stop, Hart hart) {
    TrapRecord first = hart.traps.log.firstUnresolved();
    String origin =
        first == null
            ? ""
            : ", since a " + Cause.describe(first.cause) + " at " + place(machine, first.pc);
    return brief(stop, Kind.CRASH, "the guest is in a trap loop" + origin);
  }

  private static String place(Machine machine, long address) {
    KernelImage kernel = machine.kernel();
    String hex = "0x" + Long.toHexString(address);
    boolean named = kernel != null && kernel.symbols().at(address) != null;
    return kernel != null && named ? hex + " (" + kernel.symbols().describe(address) + ")" : hex;
  }
}
