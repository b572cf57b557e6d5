package emu.internal.core;

import emu.internal.core.interpreter.CodeCache;
import emu.internal.core.interpreter.CodePage;
import emu.internal.core.interpreter.Interpreter;
import emu.internal.core.interpreter.SlowPath;
import emu.internal.core.interpreter.Stepper;
import emu.internal.core.isa.Instruction;
import emu.internal.core.trap.Cause;
import emu.internal.mmu.Tlb;
import emu.internal.mmu.Watchpoint;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs harts, choosing at each jump the fastest way that gives the exact result. */
public final class Engine {
  private final CodeCache code;
  private final Stepper stepper;
  private Set<Long> breakpoints = new HashSet<>();
  private boolean atBreakpoint;
  private @Nullable Watchpoint watchpointHit;

  public Engine(Tlb tlb, EngineMode mode) {
    code = new CodeCache(tlb);
    stepper = new Stepper(code);
  }

  /**
   * Runs a hart for so many steps; or fewer, if something ends its slice or it reaches a breakpoint
   * or watchpoint. At those it stops before the instruction.
   */
  public void run(Hart hart, long steps) {
    begin(hart, steps);
    try {
      while (hart.budget > 0) {
        advance(hart);
      }
    } catch (Watchpoint.Hit hit) {
      watchpointHit = hit.watchpoint;
    }
    hart.endSlice();
  }

  /** Runs one step, whatever breakpoint or watchpoint stands in its way. */
  public void stepPastDebugStop(Hart hart) {
    begin(hart, 1);
    hart.mmu.muteWatchpoints(true);
    if (!takeInterrupt(hart)) {
      stepper.step(hart);
    }
    hart.mmu.muteWatchpoints(false);
    hart.endSlice();
  }

  private void begin(Hart hart, long steps) {
    atBreakpoint = false;
    watchpointHit = null;
    code.emptyIfFull();
    hart.beginSlice(steps);
  }

  private void advance(Hart hart) {
    CodePage page = hart.attention ? null : code.pageAt(hart.mmu, hart.pc);
    if (page == null) {
      step(hart);
    } else {
      interpret(hart, page);
    }
  }

  private void interpret(Hart hart, CodePage page) {
    if (Interpreter.run(hart, page, Interpreter.NO_HEAT_LIMIT)) {
      Instruction blocking = page.decoded(hart.pc);
      if (blocking != null) {
        SlowPath.execute(hart, blocking);
      } else if (page.decode(hart.pc) == null) {
        step(hart);
      } else {
        code.emptyIfFull();
      }
    }
  }

  private void step(Hart hart) {
    if (takeInterrupt(hart)) {
      return;
    }
    if (!breakpoints.isEmpty() && breakpoints.contains(hart.pc)) {
      atBreakpoint = true;
      hart.endSlice();
    } else {
      stepper.step(hart);
    }
  }

  private static boolean takeInterrupt(Hart hart) {
    int interrupt = hart.interrupts.next();
    if (interrupt >= 0) {
      hart.outsideEvents++;
      SlowPath.trap(hart, Cause.INTERRUPT | interrupt, 0);
    }
    return interrupt >= 0;
  }

  /** Breakpoints are virtual addresses, for every hart. They never change guest memory. */
  public void setBreakpoints(Collection<Long> addresses) {
    breakpoints = new HashSet<>(addresses);
    code.setBreakpoints(breakpoints);
  }

  /** Whether the last run ended at a breakpoint. */
  public boolean isAtBreakpoint() {
    return atBreakpoint;
  }

  /** The watchpoint that ended the last run, if one did. */
  public @Nullable Watchpoint watchpointHit() {
    return watchpointHit;
  }
}
