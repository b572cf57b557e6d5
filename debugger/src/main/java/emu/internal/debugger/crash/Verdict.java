package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.trap.TrapLog;
import emu.internal.machine.Machine;
import emu.internal.machine.Stop;

/**
 * How a run ended, in words. Every boot ends here, so an ordinary ending reads no debug information
 * and loads none of the classes that write reports.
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
    return of(machine, stop, false);
  }

  /** {@code gaveUp} says that the run was ended by someone who may have tired of a hung kernel. */
  public static Verdict of(Machine machine, Stop stop, boolean gaveUp) {
    Verdict plain = plain(machine, stop);
    boolean halted = stop.reason() == Stop.Reason.HALTED;
    boolean suspect = plain.kind == Kind.CRASH || plain.kind == Kind.TIMEOUT;
    boolean mayHang = halted || gaveUp || plain.kind == Kind.TIMEOUT;
    Hart stuck = null;
    for (Hart hart : machine.harts) {
      if (stuck == null && mayHang && HangSigns.areShownBy(machine, hart, halted)) {
        stuck = hart;
      }
      TrapLog log = hart.traps.log;
      suspect = suspect || log.faults() > 0 || log.backToBack() > 0;
      suspect = suspect || PanicSigns.areShownBy(machine, hart);
    }
    suspect |= machine.board.probedForMissingDisk() || !machine.board.diskErrors().isEmpty();
    return suspect || stuck != null ? new Inquest(machine, plain, stuck).verdict() : plain;
  }

  /** Whether the user needs telling, having neither asked for this ending nor seen it coming. */
  public boolean isNews() {
    return kind != Kind.NORMAL || stop.reason() == Stop.Reason.HALTED || !details.isEmpty();
  }

  private static Verdict plain(Machine machine, Stop stop) {
    return switch (stop.reason()) {
      case POWER_OFF -> brief(stop, Kind.NORMAL, "the guest powered off");
      case REBOOT -> brief(stop, Kind.NORMAL, "the guest asked for a reboot");
      case FAILURE -> brief(stop, Kind.FAILURE, "the guest reported failure, code " + stop.code());
      case GUEST_TIME -> brief(stop, Kind.NORMAL, "the guest time ran out");
      case TIMEOUT -> brief(stop, Kind.TIMEOUT, "timed out at " + place(machine, stop));
      case TRAP_LOOP -> brief(stop, Kind.CRASH, "the guest is in a trap loop");
      case HALTED ->
          brief(
              stop,
              Kind.NORMAL,
              "the guest halted at " + place(machine, stop) + ": nothing can wake it");
      default -> brief(stop, Kind.NORMAL, "stopped at " + place(machine, stop));
    };
  }

  private static Verdict brief(Stop stop, Kind kind, String summary) {
    return new Verdict(stop, kind, summary, "");
  }

  private static String place(Machine machine, Stop stop) {
    Hart hart = machine.harts.get(stop.hart());
    return new Places(machine).address(hart.pc, hart.privilege);
  }
}
