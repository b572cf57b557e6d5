package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.trap.Cause;
import emu.internal.mmu.Tlb;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The interpreting engine: it picks between the inner loop, the slow path and single steps. */
public final class Interpretation {
  public final CodeCache code;

  /** Set when a hart stops at a breakpoint. */
  public boolean atBreakpoint;

  private final Stepper stepper;
  private Set<Long> breakpoints = new HashSet<>();

  public Interpretation(Tlb tlb) {
    code = new CodeCache(tlb);
    stepper = new Stepper(code);
  }

  /** The decoded page to run the hart's next instruction from; null if that needs a single step. */
  public @Nullable CodePage nextPage(Hart hart) {
    return hart.attention ? null : code.pageAt(hart.mmu, hart.pc);
  }

  /** Makes some progress, at most up to the next jump to a place with so many visits to report. */
  public void advance(Hart hart, @Nullable CodePage page, int reportAfter) {
    Decoded first = page == null ? null : page.decode(hart.pc);
    if (first == null) {
      step(hart);
      return;
    }
    Decoded blocking = Interpreter.run(hart, page, first, reportAfter);
    if (blocking != null) {
      SlowPath.execute(hart, blocking.instruction);
    }
    code.emptyIfFull();
  }

  private void step(Hart hart) {
    if (!breakpoints.isEmpty() && hart.interrupts.next() < 0 && breakpoints.contains(hart.pc)) {
      atBreakpoint = true;
      hart.endSlice();
    } else {
      stepPastBreakpoint(hart);
    }
  }

  /** Takes an interrupt if one is due, or else runs one instruction. */
  public void stepPastBreakpoint(Hart hart) {
    int interrupt = hart.interrupts.next();
    if (interrupt < 0) {
      stepper.step(hart);
    } else {
      hart.outsideEvents++;
      SlowPath.trap(hart, Cause.INTERRUPT | interrupt, 0);
    }
  }

  public void setBreakpoints(Collection<Long> addresses) {
    breakpoints = new HashSet<>(addresses);
    code.setBreakpoints(breakpoints);
  }
}
