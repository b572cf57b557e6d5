package emu.internal.grader.judge;

import emu.internal.debugger.crash.Verdict;
import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.Run;
import emu.internal.grader.judge.Ending.Kind;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Stop;
import java.util.ArrayList;
import java.util.List;

/** Drives one machine to the end of a run: its script, its stopping place and its limits. */
final class GuestRun {
  private final Run run;
  private final Machine machine;
  private final Capture console;
  private final Script script;
  private final List<String> warnings = new ArrayList<>();

  GuestRun(Run run, Machine machine, Capture console) {
    this.run = run;
    this.machine = machine;
    this.console = console;
    script = new Script(run.script(), machine.console.input.host);
    console.watch(
        (output, offset, length) -> {
          script.saw(output, offset, length);
          if (console.overflowed() || script.endsTheRun()) {
            machine.pauseAfterThisStep();
          }
        });
  }

  Ending run() {
    if (run.stopAt() != null) {
      stopAt(run.stopAt());
    }
    RunLimits limits = new RunLimits();
    limits.cycles = Clock.cyclesIn(run.limits().guestTime());
    limits.steps = run.limits().instructions();
    limits.timeOutIn(run.limits().timeout());
    Stop stop = machine.run(limits);
    boolean ranOut =
        stop.reason() == Stop.Reason.GUEST_TIME || stop.reason() == Stop.Reason.STEP_LIMIT;
    Verdict verdict = Verdict.of(machine, stop, ranOut);

    Kind kind = kindOf(verdict);
    if (kind == Kind.TIMEOUT) {
      warnings.add("the host's speed decided where this run ended; raise 'timeout'");
    } else if (kind == Kind.OUTPUT_BYTES) {
      warnings.add("output past the limit was not checked");
    }
    List<String> details = new ArrayList<>();
    verdict.details().lines().map(Printable::line).forEach(details::add);
    String trouble = script.trouble();
    if (trouble != null) {
      details.add(trouble);
    }
    String summary = Printable.line(summarize(kind, verdict));
    return new Ending(kind, summary, details, machine.clock.seconds(), machine.steps());
  }

  List<String> warnings() {
    return warnings;
  }

  /** A linker drops a function that nothing calls, so a missing one is no reason to lose marks. */
  private void stopAt(String name) {
    KernelImage kernel = machine.kernel();
    Symbol symbol = kernel == null ? null : kernel.symbols().find(name);
    if (kernel == null || symbol == null) {
      boolean stripped = kernel == null || kernel.symbols().isEmpty();
      String lack = stripped ? "no symbols (name its ELF in 'symbols')" : "no such symbol";
      warnings.add("cannot stop at '" + Printable.line(name) + "': the kernel has " + lack);
    } else {
      // Code that runs before paging is on has its physical address.
      machine.setBreakpoints(List.of(symbol.address(), symbol.address() - kernel.virtualOffset()));
    }
  }

  private Kind kindOf(Verdict verdict) {
    Stop.Reason reason = verdict.stop().reason();
    if (console.overflowed()) {
      return Kind.OUTPUT_BYTES;
    } else if (reason == Stop.Reason.TIMEOUT) {
      return Kind.TIMEOUT;
    } else if (verdict.kind() == Verdict.Kind.CRASH) {
      return Kind.CRASH;
    }
    return switch (reason) {
      case POWER_OFF -> Kind.POWER_OFF;
      case REBOOT -> Kind.REBOOT;
      case FAILURE -> Kind.FAILURE;
      case BREAKPOINT -> Kind.STOP_AT;
      case PAUSED -> Kind.SCRIPT;
      case GUEST_TIME -> Kind.GUEST_TIME;
      case STEP_LIMIT -> Kind.INSTRUCTIONS;
      default -> Kind.HALTED;
    };
  }

  private String summarize(Kind kind, Verdict verdict) {
    Run.Limits limits = run.limits();
    String limit =
        switch (kind) {
          case OUTPUT_BYTES -> "the guest printed more than " + limits.outputBytes() + " bytes; ";
          case INSTRUCTIONS -> "the limit of " + limits.instructions() + " instructions came; ";
          case TIMEOUT -> Printable.seconds(limits.timeout()) + " of real time passed; ";
          case SCRIPT -> "the script ended; ";
          default -> "";
        };
    return limit + verdict.summary();
  }
}
