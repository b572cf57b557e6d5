package emu.internal.debugger.trace;

import emu.internal.core.Hart;
import emu.internal.debugger.crash.Places;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;
import java.util.Set;
import java.util.function.Supplier;

/** Writes a line for each chosen event of a run, and changes nothing in it. */
public final class Trace {
  /** What can be traced. */
  public enum Kind {
    TRAPS,
    SBI,
    MMU,
    CALLS,
    INSNS,
    /** Each instruction the first time that it runs, as QEMU's {@code in_asm} shows. */
    NEW_INSNS,
    /** Accesses that nothing answers, and misuse of a disk. */
    ERRORS
  }

  private static final int STEP_WIDTH = 10;

  final Machine machine;
  final Places places;
  final Scope scope;
  private final TraceOutput output;

  private Trace(Machine machine, Scope scope, TraceOutput output) {
    this.machine = machine;
    this.places = new Places(machine);
    this.scope = scope;
    this.output = output;
  }

  public static void attach(Machine machine, Set<Kind> kinds, Scope scope, TraceOutput output) {
    Trace trace = new Trace(machine, scope, output);
    for (Hart hart : machine.harts) {
      if (kinds.contains(Kind.INSNS) || kinds.contains(Kind.NEW_INSNS)) {
        hart.addListener(new InstructionTrace(trace, !kinds.contains(Kind.INSNS)));
      }
      if (kinds.contains(Kind.CALLS)) {
        hart.addListener(new CallTrace(trace));
      }
      if (kinds.contains(Kind.MMU)) {
        hart.addListener(new Translations(new MmuTrace(trace, hart)));
      }
      if (kinds.contains(Kind.TRAPS)) {
        hart.addListener(new TrapTrace(trace));
      }
      if (kinds.contains(Kind.SBI)) {
        hart.addListener(new SbiTrace(trace));
      }
    }
    if (kinds.contains(Kind.ERRORS)) {
      ErrorTrace errors = new ErrorTrace(trace);
      machine.bus.setErrorListener(errors);
      machine.board.setDiskErrorListener(errors);
    }
  }

  /** An event of the instruction at the hart's pc. */
  void event(Hart hart, String kind, Supplier<String> text) {
    if (scope.contains(hart.pc, hart.privilege)) {
      write(hart, hart.privilege, kind, text);
    }
  }

  /** The text may be asked for much later, so it must not look at the machine. */
  void write(Hart hart, int privilege, String kind, Supplier<String> text) {
    long step = machine.steps();
    output.add(
        () -> {
          String number = Long.toString(step);
          return " ".repeat(Math.max(0, STEP_WIDTH - number.length()))
              + (number + " h" + hart.id + " " + Privilege.letter(privilege) + " ")
              + (padded(kind, 6) + text.get());
        });
  }

  static String padded(String text, int width) {
    return text + " ".repeat(Math.max(1, width - text.length()));
  }
}
