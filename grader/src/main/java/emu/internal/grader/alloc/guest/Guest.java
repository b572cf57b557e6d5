package emu.internal.grader.alloc.guest;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Words;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.SourceFrame;
import emu.internal.loader.dwarf.SourceLine;
import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.RunLimits;
import emu.internal.machine.Snapshot;
import emu.internal.machine.Stop;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel that can be run to a chosen place, and whose functions can then be called. */
public final class Guest implements HartListener {
  /** Where a called function returns to. No code is there, only a breakpoint. */
  private static final long RETURN = 0xffff_ffc0_dead_0000L;

  /** How long a kernel may run by itself. xv6 takes 4 seconds to fill its free pages. */
  private static final double BOOT_SECONDS = 10;

  private static final long PANIC_MESSAGE_STEPS = 50_000;

  /** Ends the whole check, since a slow host is no fault of the allocator's. */
  public static final class OutOfTime extends RuntimeException {
    private static final long serialVersionUID = 1;

    OutOfTime() {
      super("the host's speed decided where the check ended; raise 'timeout'", null, false, false);
    }
  }

  public final Machine machine;
  public final KernelImage kernel;
  private final ConsoleTail console;
  private final List<Long> panics = new ArrayList<>();
  private final RunLimits limits = new RunLimits();
  private Hart hart;
  private long[] callerRegisters = {};
  private boolean inCall;
  private @Nullable TrapRecord trap;
  private long lastCost;
  private long totalCost;

  /** The machine must print to the given console. The time-out is in seconds of real time. */
  public Guest(Machine machine, KernelImage kernel, ConsoleTail console, double timeout) {
    this.machine = machine;
    this.kernel = kernel;
    this.console = console;
    limits.timeOutIn(timeout);
    hart = machine.currentHart();
    for (String name : List.of("__panic", "panic")) {
      Symbol symbol = kernel.symbols().find(name);
      if (symbol != null && symbol.function()) {
        panics.add(symbol.address());
      }
    }
    machine.addListener(this);
  }

  /** Lets the kernel run by itself, to one of the addresses, a panic or its end. */
  public Stop runTo(Collection<Long> addresses) {
    return runTo(addresses, Clock.cyclesIn(BOOT_SECONDS));
  }

  /** The same, but no further than a guest time. */
  public Stop runTo(Collection<Long> addresses, long cycles) {
    List<Long> all = new ArrayList<>(addresses);
    all.addAll(panics);
    machine.setBreakpoints(all);
    RunLimits boot = new RunLimits();
    boot.cycles = cycles;
    boot.wallDeadline = limits.wallDeadline;
    Stop stop = run(boot);
    hart = machine.harts.get(stop.hart());
    return stop;
  }

  private Stop run(RunLimits within) {
    Stop stop = machine.run(within);
    if (stop.reason() == Stop.Reason.TIMEOUT || within.isOverdue()) {
      throw new OutOfTime();
    }
    return stop;
  }

  /** Runs one instruction. */
  public void step() {
    limits.steps = machine.steps() + 1;
    run(limits);
  }

  /** Why the kernel went no further, to follow "the kernel". */
  public String explain(Stop stop) {
    if (isPanicking()) {
      return "panicked (" + panicMessage() + ")";
    }
    return switch (stop.reason()) {
      case POWER_OFF, FAILURE, REBOOT -> "powered off";
      case TRAP_LOOP -> "crashed; `emu boot` says why";
      case HALTED -> "halted in " + place(hart.pc);
      default -> "was still running in " + place(hart.pc);
    };
  }

  public boolean isPanicking() {
    return panics.contains(hart.pc);
  }

  public boolean isInUserMode() {
    return hart.privilege == Privilege.USER;
  }

  /** Takes the kernel over where it stands, so that nothing runs but what is called. */
  public Snapshot takeOver() {
    for (Hart other : machine.harts) {
      other.state = other.id == hart.id ? Hart.State.RUNNING : Hart.State.STOPPED;
    }
    hart.csrs.status &= ~(Status.SIE | Status.MIE);
    hart.modeChanged();
    callerRegisters = hart.registers.clone();
    List<Long> stops = new ArrayList<>(panics);
    stops.add(RETURN);
    machine.setBreakpoints(stops);
    machine.guestChanged();
    return machine.snapshot();
  }

  /** Calls a function, which hangs if it takes more than {@code patience} instructions. */
  public long call(long function, long first, long second, long patience) throws Fault {
    System.arraycopy(callerRegisters, 0, hart.registers, 0, Registers.F0);
    hart.registers[Registers.A0] = first;
    hart.registers[Registers.A1] = second;
    hart.registers[Registers.A2] = 0;
    hart.registers[Registers.RA] = RETURN;
    hart.pc = function;
    machine.guestChanged();
    long start = machine.steps();
    limits.steps = start + patience;
    trap = null;
    inCall = true;
    Stop stop = run(limits);
    inCall = false;
    lastCost = machine.steps() - start;
    totalCost += lastCost;
    TrapRecord taken = trap;
    if (taken != null) {
      discardPause(stop);
      throw trapFault(taken);
    }
    if (hart.pc != RETURN) {
      throw failureToReturn(stop);
    }
    return hart.registers[Registers.A0];
  }

  /** If a trap was the last step allowed, the pause that it asked for would end the next run. */
  private void discardPause(Stop stop) {
    if (stop.reason() != Stop.Reason.PAUSED) {
      step();
    }
  }

  @Override
  public void trapTaken(Hart trapped, TrapRecord record) {
    // Real firmware emulates misaligned accesses and some instructions in M-mode.
    boolean forFirmware = trapped.privilege > record.privilege;
    if (inCall && trap == null && Cause.isFault(record.cause) && !forFirmware) {
      trap = record;
      machine.pauseAfterThisStep();
    }
  }

  private Fault trapFault(TrapRecord taken) {
    String cause = Cause.describe(taken.cause);
    return new Fault(
        Word.TRAP,
        cause + " in " + place(taken.pc),
        "the call returns",
        cause + ", with the address or value " + Words.hex(taken.value));
  }

  /** The fault of a call that the machine stopped in. */
  public Fault failureToReturn(Stop stop) {
    String expected = "the call returns";
    if (isPanicking()) {
      String caller = place(hart.registers[Registers.RA] - 1);
      return new Fault(Word.PANIC, "the kernel panics in " + caller, expected, panicMessage());
    }
    String where = place(hart.pc);
    return switch (stop.reason()) {
      case STEP_LIMIT ->
          new Fault(
              Word.HANG,
              "a call never leaves " + where,
              expected,
              "it is still running after " + Words.count(lastCost, "instruction"));
      case HALTED ->
          new Fault(Word.HANG, "a call never leaves " + where, expected, "it loops for ever");
      default -> new Fault(Word.PANIC, "the machine stops in " + where, expected, explain(stop));
    };
  }

  /** Lets the panic print. Its message is one line, or two if the first ends in a colon. */
  private String panicMessage() {
    console.clear();
    machine.setPassingDebugStop(true);
    limits.steps = machine.steps() + PANIC_MESSAGE_STEPS;
    run(limits);
    List<String> lines = console.lines();
    if (lines.isEmpty()) {
      return "no message";
    }
    boolean continued = lines.size() > 1 && lines.get(0).endsWith(":");
    return continued ? lines.get(0) + " " + lines.get(1) : lines.get(0);
  }

  /** The function around an address, with its source line if that is known. */
  public String place(long address) {
    Symbol symbol = kernel.symbols().at(address);
    String name = symbol == null ? Words.hex(address) : symbol.name();
    SourceLine line = kernel.debugInfo().lineAt(address);
    // A line in list.h says less than the line that it was inlined at.
    for (SourceFrame frame : kernel.debugInfo().framesAt(address)) {
      name = frame.function();
      line = frame.line();
      if (line != null && !line.file().endsWith(".h")) {
        break;
      }
    }
    return ConsoleTail.printable(line == null ? name : name + " (" + line + ")");
  }

  public long pc() {
    return hart.pc;
  }

  public long register(int index) {
    return hart.registers[index];
  }

  public VirtualMemory memory() {
    return new VirtualMemory(machine, hart);
  }

  /** The word at a virtual address, or 0 if it is unmapped. */
  public long word(long address) {
    return memory().read(address, Long.BYTES).orElse(0);
  }

  /** The instructions that the last call took. */
  public long lastCost() {
    return lastCost;
  }

  /** The instructions that all calls have taken. Going back to a snapshot does not lower it. */
  public long totalCost() {
    return totalCost;
  }
}
