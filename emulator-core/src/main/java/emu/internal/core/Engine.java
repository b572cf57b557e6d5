package emu.internal.core;

import emu.internal.core.interpreter.Interpretation;
import emu.internal.core.interpreter.Interpreter;
import emu.internal.core.isa.Registers;
import emu.internal.core.jit.Jit;
import emu.internal.mmu.Tlb;
import emu.internal.mmu.Watchpoint;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Runs harts: in the interpreter at first, and with the JIT once the run has proved long. */
public final class Engine {
  /** Loading the compiler takes about as long as interpreting this many steps. */
  private static final long STEPS_BEFORE_COMPILING = 4_000_000;

  /** A region takes up the code that HotSpot has made for it only when it is entered again. */
  private static final long LONGEST_SLICE = 1 << 18;

  private final Tlb tlb;
  private final EngineMode mode;
  private final Interpretation interpretation;
  private @Nullable Jit jit;
  private long stepsInterpreted;
  private @Nullable Watchpoint watchpointHit;

  public Engine(Tlb tlb, EngineMode mode) {
    this.tlb = tlb;
    this.mode = mode;
    interpretation = new Interpretation(tlb);
  }

  /**
   * Runs a hart for at most so many steps. It stops before an instruction that has a breakpoint, or
   * would hit a watchpoint.
   */
  public void run(Hart hart, long steps) {
    long start = hart.steps();
    Jit compiler = hart.mmu.isBypassingTlb() || steps < Jit.LEAST_BUDGET ? null : jit();
    begin(hart, Math.min(steps, LONGEST_SLICE));
    long[] ownRegisters = hart.registers;
    if (compiler != null) {
      moveRegisters(hart, tlb.table);
    }
    try {
      while (hart.budget > 0) {
        if (compiler == null || hart.attention) {
          interpretation.advance(hart, interpretation.nextPage(hart), Interpreter.NEVER_REPORT);
        } else {
          compiler.run(hart);
        }
      }
    } catch (Watchpoint.Hit hit) {
      watchpointHit = hit.watchpoint;
    }
    if (compiler != null) {
      moveRegisters(hart, ownRegisters);
    }
    hart.endSlice();
    stepsInterpreted += hart.steps() - start;
  }

  /** Compiled code finds the registers of whichever hart runs at the start of the TLB's table. */
  private static void moveRegisters(Hart hart, long[] to) {
    System.arraycopy(hart.registers, 0, to, 0, Registers.DISCARD + 1);
    hart.registers = to;
  }

  private @Nullable Jit jit() {
    boolean eager = mode == EngineMode.JIT;
    if (jit == null
        && (eager || (mode == EngineMode.AUTO && stepsInterpreted >= STEPS_BEFORE_COMPILING))) {
      jit = new Jit(tlb, interpretation, eager);
    }
    return jit;
  }

  /** Runs one step, whatever breakpoint or watchpoint stands in its way. */
  public void stepPastDebugStop(Hart hart) {
    begin(hart, 1);
    hart.mmu.muteWatchpoints(true);
    interpretation.stepPastBreakpoint(hart);
    hart.mmu.muteWatchpoints(false);
    hart.endSlice();
  }

  private void begin(Hart hart, long steps) {
    interpretation.atBreakpoint = false;
    watchpointHit = null;
    interpretation.code.emptyIfFull();
    hart.beginSlice(steps);
  }

  /** Breakpoints are virtual addresses, for every hart. They never change guest memory. */
  public void setBreakpoints(Collection<Long> addresses) {
    interpretation.setBreakpoints(addresses);
  }

  /** Whether the last run ended at a breakpoint. */
  public boolean isAtBreakpoint() {
    return interpretation.atBreakpoint;
  }

  /** The watchpoint that ended the last run, if one did. */
  public @Nullable Watchpoint watchpointHit() {
    return watchpointHit;
  }

  /** How many regions the JIT has compiled. */
  public int regionsCompiled() {
    return jit == null ? 0 : jit.regionsCompiled();
  }
}
