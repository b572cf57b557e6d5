package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.Interrupts;
import emu.internal.core.trap.TrapLog;
import emu.internal.core.trap.TrapRecord;
import emu.internal.machine.Machine;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Privilege;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a hart came to trap for ever.
 *
 * @param origin the trap that began it
 * @param sequel the fault that its handler took; null if the handler returns and the fault recurs
 */
record TrapLoop(TrapRecord origin, @Nullable TrapRecord sequel) {
  /** Of the last sixteen traps; the others may be timer interrupts. */
  private static final int REPEATS_WHEN_STUCK = 12;

  private static final int INTERRUPTS_IN_A_STORM = 100;
  private static final long STEPS_IN_A_HANDLER = 1_000_000;

  /** For a hart that the machine has found to be in a trap loop. */
  static @Nullable TrapLoop of(TrapLog log) {
    List<TrapRecord> history = log.onset();
    TrapRecord first = log.firstUnresolved();
    int index = first == null ? -1 : history.indexOf(first);
    if (first == null || index < 0 || log.unresolved() == 1) {
      TrapRecord last = lastFault(log.recent());
      return last == null ? null : new TrapLoop(last, null);
    }
    // An interrupt or a system call is no fault, but it may be what first uses a bad vector.
    if (index > 0 && followsAtOnce(history.get(index - 1), first)) {
      return new TrapLoop(history.get(index - 1), first);
    }
    // These are the kernel's daily work, unless it cannot even begin on them.
    while (index + 2 < history.size()
        && isRoutine(history.get(index))
        && !followsAtOnce(history.get(index), history.get(index + 1))) {
      index++;
    }
    return new TrapLoop(history.get(index), history.get(Math.min(index + 1, history.size() - 1)));
  }

  /** For a hart that still runs, perhaps printing, but only ever retries one instruction. */
  static @Nullable TrapLoop retrying(Hart hart) {
    List<TrapRecord> recent = hart.traps.log.recent();
    boolean storm = hart.traps.log.backToBack() >= INTERRUPTS_IN_A_STORM;
    TrapRecord last = storm ? lastInterrupt(recent) : lastFault(recent);
    if (last == null || hart.steps() - last.step > STEPS_IN_A_HANDLER) {
      return null;
    } else if (storm) {
      return new TrapLoop(last, null);
    }
    int repeats = 0;
    for (TrapRecord trap : recent) {
      repeats += trap.repeats(last) && Arrays.equals(trap.registers(), last.registers()) ? 1 : 0;
    }
    return repeats >= REPEATS_WHEN_STUCK ? new TrapLoop(last, null) : null;
  }

  private static @Nullable TrapRecord lastFault(List<TrapRecord> traps) {
    TrapRecord last = null;
    for (TrapRecord trap : traps) {
      last = Cause.isFault(trap.cause) ? trap : last;
    }
    return last;
  }

  /** Leaves out those that only the firmware sees. */
  private static @Nullable TrapRecord lastInterrupt(List<TrapRecord> traps) {
    TrapRecord last = null;
    for (TrapRecord trap : traps) {
      last = trap.cause < 0 && (last == null || trap.handler <= last.handler) ? trap : last;
    }
    return last;
  }

  /** A user's fault, or a breakpoint, which ucore uses as a system call from the kernel. */
  private static boolean isRoutine(TrapRecord trap) {
    return trap.vectorWasSet
        && (trap.privilege == Privilege.USER || trap.cause == Cause.BREAKPOINT);
  }

  private static boolean followsAtOnce(TrapRecord earlier, TrapRecord later) {
    return later.pc == earlier.vector && later.step == earlier.step + 1;
  }

  /** Adds why the kernel never recovered. */
  void explainSequel(Machine machine, Hart hart, Report report) {
    if (!origin.vectorWasSet) {
      report.paragraph(noVector(machine, origin, sequel));
    } else if (sequel == null && origin.cause < 0) {
      report.paragraph(
          "The interrupt is still pending when its handler returns, so it is taken again at once"
              + (" and nothing else runs. The handler must " + acknowledgement() + "."));
    } else if (sequel == null) {
      report.paragraph(
          "The trap handler returns without mending the cause or moving the epc on, so the same"
              + " instruction traps again for ever.");
    } else if (followsAtOnce(origin, sequel) && new Fault(machine, hart, sequel).isWild()) {
      report.paragraph(
          ("The kernel could not handle this, because its trap vector, " + hex(origin.vector))
              + (", holds no code that it can run (" + Cause.describe(sequel.cause) + ").")
              + " So each trap causes another. The vector must be mapped, executable and not a user"
              + " page in every address space.");
    } else {
      Fault second = new Fault(machine, hart, sequel);
      report.paragraph(
          "The trap handler then faulted too, and never got back: " + second.headline() + ".");
      boolean sameCause = StackOverflow.explain(new Fault(machine, hart, origin)) != null;
      boolean samePage =
          sequel.cause == origin.cause && (sequel.value ^ origin.value) >>> Frame.SHIFT == 0;
      if (!sequel.repeats(origin) && !sameCause && !(samePage && second.access != null)) {
        second.explain(report);
      }
    }
  }

  private String acknowledgement() {
    return switch ((int) origin.cause) {
      case Interrupts.SUPERVISOR_TIMER, Interrupts.MACHINE_TIMER -> "set the timer to a later time";
      case Interrupts.SUPERVISOR_SOFTWARE -> "clear sip.SSIP";
      case Interrupts.MACHINE_SOFTWARE -> "clear the CLINT's msip";
      default -> "claim it from the PLIC, serve the device, and complete it";
    };
  }

  static String noVector(Machine machine, TrapRecord trap, @Nullable TrapRecord next) {
    String register = trap.handler == Privilege.MACHINE ? "mtvec" : "stvec";
    boolean fetchFailed = next != null && TrapText.access(next) == Access.FETCH;
    boolean restarts = trap.vector == machine.bootPlan.kernelEntry && !fetchFailed;
    return ("No trap vector had been set: " + register + " was still " + hex(trap.vector))
        + (restarts
            ? ", the kernel's entry, so the kernel restarted itself (and has reused the stack that"
                + " the backtrace was read from)."
            : ", where no code can be fetched, so each trap causes another.")
        + (trap.cause < 0
            ? " Write " + register + " before turning interrupts on."
            : " Write " + register + " early, and the kernel can report such a trap itself.");
  }
}
