package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.debugger.crash.Verdict.Kind;
import emu.internal.loader.Symbol;
import emu.internal.machine.Machine;
import emu.internal.machine.Stop.Reason;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds out whether the kernel died and why, and writes the report. */
final class Inquest {
  private static final int TRAPS_SHOWN = 6;

  /**
   * A handler this deep in calls is serving a breakpoint, as ucore's exec does, not refusing it.
   */
  private static final int FRAMES_TO_REFUSE = 4;

  private final Machine machine;
  private final Verdict plain;
  private final Reason reason;
  private final Places places;
  private final @Nullable Hart stuck;
  private final Report report = new Report();

  Inquest(Machine machine, Verdict plain, @Nullable Hart stuck) {
    this.stuck = stuck;
    this.machine = machine;
    this.plain = plain;
    reason = plain.stop().reason();
    places = new Places(machine);
  }

  Verdict verdict() {
    for (String error : machine.board.diskErrors()) {
      report.paragraph("A disk had an error: " + Places.printable(error) + ".");
    }
    if (reason == Reason.TRAP_LOOP) {
      Hart hart = machine.harts.get(plain.stop().hart());
      TrapLoop loop = TrapLoop.of(hart.traps.log);
      if (loop == null) {
        return plain;
      }
      String why = loop.origin().vectorWasSet ? "" : ", since no trap vector was set";
      return trapLoop(hart, loop, "and then a trap loop" + why);
    } else if (reason == Reason.BREAKPOINT || reason == Reason.WATCHPOINT) {
      return plain;
    }
    for (Hart hart : machine.harts) {
      Verdict panic = PanicSigns.areShownBy(machine, hart) ? panic(hart) : null;
      if (panic != null) {
        return panic;
      }
    }
    for (Hart hart : machine.harts) {
      TrapLoop loop = wasCutShort() ? TrapLoop.retrying(hart) : null;
      if (loop != null) {
        return trapLoop(hart, loop, "again and again" + until());
      }
      TrapRecord fault = unfinishedFault(hart);
      if (fault != null) {
        return unfinished(hart, fault);
      }
    }
    if (stuck != null) {
      return hang(stuck);
    }
    if (reason == Reason.TIMEOUT) {
      machine.harts.forEach(this::addHart);
      Hart last = machine.harts.get(plain.stop().hart());
      addTraps(last, last.traps.log.recent());
    }
    boolean unwanted =
        reason == Reason.TIMEOUT || reason == Reason.HALTED || reason == Reason.FAILURE;
    return unwanted || !machine.board.diskErrors().isEmpty()
        ? finish(plain.kind(), plain.summary())
        : plain;
  }

  private Verdict hang(Hart hart) {
    String overflow = StackOverflow.explain(places, hart.registers[Registers.SP]);
    String who = machine.harts.size() == 1 ? "The kernel" : "Hart " + hart.id;
    String causes = " Look for a list that is linked wrongly, or a lock that is never released.";
    double overdue = HangSigns.secondsOverdue(machine, hart);
    if (overflow != null) {
      report.paragraph(overflow);
    } else if (reason == Reason.HALTED) {
      report.paragraph(who + " is in a loop that changes nothing, and so never ends." + causes);
    } else if (overdue > 0) {
      String seconds = String.format(Locale.ROOT, "%.1f", overdue);
      report.paragraph(
          who + " has kept its timer interrupt waiting for " + seconds + " s." + causes);
    }
    addHart(hart);
    addOtherHarts(hart);
    addTraps(hart, hart.traps.log.recent());
    boolean crashed = overflow != null && reason == Reason.HALTED;
    return finish(crashed ? Kind.CRASH : plain.kind(), plain.summary());
  }

  private boolean wasCutShort() {
    return switch (reason) {
      case TIMEOUT, GUEST_TIME, STEP_LIMIT, PAUSED -> true;
      default -> false;
    };
  }

  private String until() {
    return switch (reason) {
      case TIMEOUT -> " until the run timed out";
      case GUEST_TIME -> " until the guest time ran out";
      default -> "";
    };
  }

  private Verdict trapLoop(Hart hart, TrapLoop loop, String ending) {
    Fault fault = new Fault(machine, hart, loop.origin());
    fault.explain(report);
    report.list("Backtrace", Backtrace.at(machine, hart, loop.origin()).lines());
    loop.explainSequel(machine, hart, report);
    addOtherHarts(hart);
    addTraps(hart, hart.traps.log.onset());
    return finish(plain.kind(), on(hart) + fault.headline() + ", " + ending);
  }

  private @Nullable Verdict panic(Hart hart) {
    Backtrace backtrace = Backtrace.of(machine, hart);
    List<Long> calls = new ArrayList<>();
    for (StackFrame frame : backtrace.frames) {
      calls.add(frame.isUser() ? 0 : frame.place());
    }
    int index = outermostPanic(calls);
    if (index < 0) {
      backtrace.guess();
      backtrace.guesses.forEach(address -> calls.add(address - 1));
      index = outermostPanic(calls);
    }
    if (index < 0) {
      return null;
    }
    boolean callerIsKnown = index + 1 < backtrace.frames.size();
    String panicked =
        "the kernel panicked"
            + (callerIsKnown ? " " + places.source(calls.get(index + 1), hart.privilege) : "");
    TrapRecord cause = faultBehind(hart, backtrace, index);
    if (cause != null) {
      Fault fault = new Fault(machine, hart, cause);
      fault.explain(report);
      panicked = fault.headline() + ", so the kernel panicked";
    } else {
      addIfAny(StackOverflow.explain(places, hart.registers[Registers.SP]));
    }
    report.list("Backtrace", backtrace.lines());
    if (cause != null && backtrace.frames.stream().noneMatch(frame -> cause.equals(frame.trap))) {
      report.list("Backtrace of the first fault", Backtrace.at(machine, hart, cause).lines());
    }
    addOtherHarts(hart);
    if (cause != null) {
      addTraps(hart, hart.traps.log.onset());
    }
    boolean hung = reason == Reason.HALTED || reason == Reason.GUEST_TIME;
    return finish(hung ? Kind.CRASH : plain.kind(), on(hart) + panicked + afterPanic());
  }

  private int outermostPanic(List<Long> calls) {
    int index = calls.size() - 1;
    while (index >= 0 && !PanicSigns.isPanic(places.symbolAt(calls.get(index)))) {
      index--;
    }
    return index;
  }

  private String afterPanic() {
    return switch (reason) {
      case HALTED -> ", and halted";
      case POWER_OFF -> ", and powered off";
      case FAILURE, REBOOT -> "; " + plain.summary();
      case TIMEOUT, GUEST_TIME -> "; the machine ran on" + until();
      default -> "";
    };
  }

  /** The fault whose handler the frame at this index is part of. */
  private static @Nullable TrapRecord faultBehind(Hart hart, Backtrace backtrace, int index) {
    for (int i = index; i < backtrace.frames.size(); i++) {
      TrapRecord trap = backtrace.frames.get(i).trap;
      if (trap == null) {
        continue;
      }
      boolean served = trap.cause == Cause.BREAKPOINT && i - index > FRAMES_TO_REFUSE;
      if (!Cause.isFault(trap.cause) || served) {
        return null;
      }
      // After a stack overflow, the entry code faults until it has stepped over the guard page.
      TrapRecord first = hart.traps.log.firstUnresolved();
      return first != null && backtrace.isInEntryCode(trap.pc, trap) ? first : trap;
    }
    return null;
  }

  /** A kernel fault that the guest stopped in the handler of, with no panic to be seen. */
  private @Nullable TrapRecord unfinishedFault(Hart hart) {
    TrapRecord first = hart.traps.log.firstUnresolved();
    boolean ended = reason == Reason.HALTED || reason == Reason.TIMEOUT;
    if (first == null || first.privilege == Privilege.USER) {
      return null;
    } else if (!places.hasSymbols() || !first.vectorWasSet) {
      return ended || reason == Reason.POWER_OFF || reason == Reason.FAILURE ? first : null;
    }
    return reason == Reason.HALTED ? faultBehind(hart, Backtrace.of(machine, hart), 0) : null;
  }

  private Verdict unfinished(Hart hart, TrapRecord trap) {
    Fault fault = new Fault(machine, hart, trap);
    fault.explain(report);
    report.list("Backtrace", Backtrace.at(machine, hart, trap).lines());
    if (!trap.vectorWasSet) {
      report.paragraph(TrapLoop.noVector(machine, trap, null));
    }
    if (reason == Reason.TIMEOUT) {
      addHart(hart);
    }
    addOtherHarts(hart);
    addTraps(hart, hart.traps.log.onset());
    String summary = fault.headline() + ", from which no handler returned; " + plain.summary();
    return finish(plain.kind(), on(hart) + summary);
  }

  private String on(Hart hart) {
    return machine.harts.size() == 1 ? "" : "hart " + hart.id + ": ";
  }

  private void addOtherHarts(Hart shown) {
    for (Hart hart : machine.harts) {
      if (hart != shown) {
        addHart(hart);
      }
    }
  }

  private void addHart(Hart hart) {
    if (hart.state == Hart.State.STOPPED) {
      report.paragraph("Hart " + hart.id + " is stopped, until another starts it through the SBI.");
      return;
    }
    boolean waits = hart.state == Hart.State.WAITING || hart.state == Hart.State.SUSPENDED;
    String heading =
        ("Hart " + hart.id + " is " + (waits ? "waiting" : "running") + " in ")
            + (Privilege.letter(hart.privilege) + "-mode with interrupts ")
            + (hart.interrupts.areOn() ? "on" : "off");
    report.list(heading, Backtrace.of(machine, hart).lines());
  }

  private void addTraps(Hart hart, List<TrapRecord> traps) {
    List<String> lines = new ArrayList<>();
    int next = 0;
    while (next < traps.size()) {
      TrapRecord trap = traps.get(next);
      int start = next;
      while (next < traps.size() && isAlike(traps.get(next), trap)) {
        next++;
      }
      lines.add(
          (TrapText.what(trap) + " at " + places.address(trap.pc, trap.privilege))
              + (next - start > 1 ? ", repeatedly" : ""));
    }
    if (lines.size() > 1) {
      String whose = machine.harts.size() == 1 ? "" : " of hart " + hart.id;
      List<String> last = lines.subList(Math.max(0, lines.size() - TRAPS_SHOWN), lines.size());
      report.list("The last traps" + whose + ", oldest first", last);
    }
  }

  /** Ticks land all over an idle loop. */
  private boolean isAlike(TrapRecord trap, TrapRecord first) {
    Symbol function = first.privilege == Privilege.USER ? null : places.functionAt(first.pc);
    return trap.repeats(first)
        || (trap.cause < 0
            && trap.cause == first.cause
            && function != null
            && function.equals(places.functionAt(trap.pc)));
  }

  private void addIfAny(@Nullable String paragraph) {
    if (paragraph != null) {
      report.paragraph(paragraph);
    }
  }

  private Verdict finish(Kind kind, String summary) {
    if (!places.hasSymbols() && machine.kernel() != null && report.hasLists()) {
      report.paragraph(
          "There are no symbols. For names and lines, keep the kernel's ELF beside its image, or"
              + " give it with --symbols.");
    }
    if (machine.board.probedForMissingDisk()) {
      report.paragraph(
          "The kernel looked for a virtio disk, and none was given. If it needs one, add --disk"
              + " FILE (or QEMU's -drive and -device virtio-blk-device).");
    }
    return new Verdict(plain.stop(), kind, summary, report.toString());
  }
}
