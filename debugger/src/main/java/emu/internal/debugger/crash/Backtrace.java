package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.TrapLog;
import emu.internal.core.trap.TrapRecord;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.loader.dwarf.CallFrame;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The chain of calls that a hart is in. Each step uses the best there is: the trap log at a trap
 * handler's entry, call-frame data, or the function's own prologue. Where all fail, it offers the
 * words on the stack that look like return addresses.
 */
public final class Backtrace {
  /** Enough to reach the bottom of a runaway recursion. */
  private static final int DEEPEST = 4096;

  private static final int LONGEST_TRAP_ENTRY = 512;
  private static final int LARGEST_TRAP_FRAME = 1024;
  private static final int BYTES_SCANNED = 2048;
  private static final int MOST_GUESSES = 12;

  /** Innermost first. There is always one. */
  final List<StackFrame> frames = new ArrayList<>();

  /** Return addresses found beyond the last frame. Some may be left over from finished calls. */
  final List<Long> guesses = new ArrayList<>();

  private final Places places;
  private final @Nullable KernelImage kernel;
  private final Hart hart;
  private final GuestCode code;

  /** Traps whose handlers the frames still to come may be in, newest first. */
  private final List<TrapRecord> traps = new ArrayList<>();

  private Backtrace(Machine machine, Hart hart, StackFrame innermost, long step) {
    this.kernel = machine.kernel();
    this.hart = hart;
    places = new Places(machine);
    code = new GuestCode(machine, hart);
    TrapLog log = hart.traps.log;
    List<TrapRecord> known = new ArrayList<>(log.recent());
    known.addAll(log.onset());
    TrapRecord first = log.firstUnresolved();
    if (first != null) {
      known.add(first);
    }
    // Some labs end every run with a panic, so its path avoids lambdas, which are slow to start.
    TreeMap<Long, TrapRecord> byStep = new TreeMap<>();
    for (TrapRecord trap : known) {
      byStep.put(trap.step, trap);
    }
    traps.addAll(byStep.headMap(step, false).descendingMap().values());

    StackFrame frame = innermost;
    while (frame != null && frames.size() < DEEPEST) {
      frames.add(frame);
      frame = frame.isUser() ? null : next(frame);
    }
    StackFrame last = frames.get(frames.size() - 1);
    if (!last.isUser() && places.functionAt(last.place()) == null) {
      guess();
    }
  }

  /** From where the hart is now. */
  public static Backtrace of(Machine machine, Hart hart) {
    long[] registers = Arrays.copyOf(hart.registers, Registers.F0);
    StackFrame innermost = StackFrame.innermost(hart.pc, registers, hart.privilege);
    return new Backtrace(machine, hart, innermost, Long.MAX_VALUE);
  }

  /** From where it was when it took a trap, as far as the stack has survived since. */
  static Backtrace at(Machine machine, Hart hart, TrapRecord trap) {
    StackFrame innermost = StackFrame.innermost(trap.pc, trap.registers(), trap.privilege);
    return new Backtrace(machine, hart, innermost, trap.step);
  }

  /** The frames in words, with no indent and no line ends. */
  public List<String> lines() {
    return BacktraceText.lines(this);
  }

  /**
   * As {@link Places#functions}, and also for code mapped at a second address, as a trampoline is.
   */
  List<String> functions(long address) {
    List<String> functions = places.functions(address);
    return functions.isEmpty() ? places.functions(code.physical(address)) : functions;
  }

  private @Nullable StackFrame next(StackFrame frame) {
    boolean inEntry = false;
    for (TrapRecord trap : traps) {
      if (isInEntryCode(frame.place(), trap)) {
        inEntry = true;
        if (trap.handler == frame.privilege && couldHaveEntered(frame, trap)) {
          return cross(trap);
        }
      }
    }
    // Entry code saves the interrupted function's ra, which would pass for its own.
    StackFrame caller = inEntry && (frame.trap != null || frame.isCaller) ? null : callerOf(frame);
    if (caller != null) {
      return caller;
    }
    // xv6's trampoline jumps to usertrap, and so leaves no return address.
    Symbol function = places.functionAt(frame.place());
    if (function != null && function.name().contains("trap")) {
      for (TrapRecord trap : traps) {
        if (trap.privilege == Privilege.USER && places.symbolAt(trap.vector) == null) {
          return cross(trap);
        }
      }
    }
    return null;
  }

  private StackFrame cross(TrapRecord crossed) {
    traps.subList(0, traps.indexOf(crossed) + 1).clear();
    return StackFrame.interruptedBy(crossed);
  }

  /** Whether an address is in the assembly that saves registers for this trap's handler. */
  boolean isInEntryCode(long address, TrapRecord trap) {
    if (Long.compareUnsigned(address - trap.vector, LONGEST_TRAP_ENTRY) >= 0) {
      return false;
    }
    Symbol symbol = places.symbolAt(address);
    return symbol == null || symbol.size() == 0 || symbol.equals(places.symbolAt(trap.vector));
  }

  /** Threads switch inside handlers, so the newest trap may be another thread's. */
  private boolean couldHaveEntered(StackFrame entry, TrapRecord trap) {
    if (trap.privilege == Privilege.USER) {
      boolean throughTrampoline = places.symbolAt(trap.vector) == null;
      return throughTrampoline || trap.regime.satp() == hart.csrs.get(Csr.SATP);
    }
    long pushed = trap.registers()[Registers.SP] - entry.sp();
    return (pushed >= 0 && pushed <= LARGEST_TRAP_FRAME)
        || (trap.equals(traps.get(0)) && trap.equals(hart.traps.log.firstUnresolved()));
  }

  private @Nullable StackFrame callerOf(StackFrame frame) {
    Symbol function = places.functionAt(frame.place());
    StackFrame caller;
    if (kernel == null || function == null) {
      // After a wild call, ra still tells where it was made.
      boolean wild = !frame.isCaller && (places.hasSymbols() || !hasCodeAt(frame.pc));
      caller = wild ? frame.calledFrom(frame.registers[Registers.RA], frame.sp()) : null;
    } else {
      long linked = places.linked(frame.place());
      CallFrame described =
          kernel.debugInfo().callerOf(new CallFrame(linked, frame.registers), code);
      caller =
          described != null
              ? frame.calledFrom(described.pc(), described.registers())
              : Prologue.callerOf(frame, function, linked - function.address(), code);
    }
    // A function that has made a call must have used some stack to keep its own return address.
    boolean progresses = caller != null && caller.sp() - frame.sp() >= (frame.isCaller ? 1 : 0);
    return caller != null && progresses && isReturnAddress(caller.pc) ? caller : null;
  }

  private boolean hasCodeAt(long address) {
    return code.read64(address).orElse(0) != 0;
  }

  /** The code itself may have been overwritten, by a stack that grew into it. */
  private boolean isReturnAddress(long address) {
    return code.followsCall(address)
        || (places.functionAt(address - 1) != null && code.wasOverwritten(address - 4));
  }

  /** Scans the stack above the last frame. */
  void guess() {
    StackFrame last = frames.get(frames.size() - 1);
    guesses.clear();
    if (!last.isCaller && code.followsCall(last.registers[Registers.RA])) {
      guesses.add(last.registers[Registers.RA]);
    }
    for (int offset = 0; offset < BYTES_SCANNED && guesses.size() < MOST_GUESSES; offset += 8) {
      OptionalLong word = code.read64(last.sp() + offset);
      if (word.isPresent()
          && code.followsCall(word.getAsLong())
          && !guesses.contains(word.getAsLong())) {
        guesses.add(word.getAsLong());
      }
    }
  }
}
