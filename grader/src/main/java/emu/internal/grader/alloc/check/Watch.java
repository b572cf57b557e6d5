package emu.internal.grader.alloc.check;

import emu.internal.core.isa.Registers;
import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.guest.ObjectFunctions;
import emu.internal.grader.alloc.guest.PageManager;
import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Policy;
import emu.internal.grader.alloc.model.Section;
import emu.internal.grader.alloc.model.Words;
import emu.internal.machine.Clock;
import emu.internal.machine.SetupException;
import emu.internal.machine.Snapshot;
import emu.internal.machine.Stop;
import emu.internal.mmu.Frame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Records the calls that the kernel makes by itself. Only a crash inside one is a fault: a kernel's
 * own check may empty the free list or free half a block, and an inlined call cannot be seen.
 */
public final class Watch {
  private static final double SECONDS = 5;
  private static final int MOST_CALLS = 20_000;

  /** One allocator's functions, and its calls so far. */
  private static final class Log {
    final Section section;
    final long alloc;
    final long free;
    final LongUnaryOperator addressOf;
    final List<Call> calls = new ArrayList<>();
    final Map<Long, Call> live = new HashMap<>();
    boolean roundsUp;
    int allocations;

    Log(Section section, long alloc, long free, LongUnaryOperator addressOf) {
      this.section = section;
      this.alloc = alloc;
      this.free = free;
      this.addressOf = addressOf;
    }
  }

  /** A call that has not returned. */
  private record Pending(
      Log log, boolean frees, long first, long second, long returnTo, long stack, long began) {}

  private final Guest guest;
  private final List<Log> logs = new ArrayList<>();
  private final Deque<Pending> pending = new ArrayDeque<>();

  /** Breakpoints only accumulate, since changing them throws decoded code away. */
  private final Set<Long> stops = new HashSet<>();

  public Watch(Guest guest) {
    this.guest = guest;
  }

  /** Adds a page allocator. Its design is inferred on the side, which leaves no trace. */
  public void add(PageManager manager, @Nullable Policy policy) throws SetupException {
    Snapshot untouched = guest.machine.snapshot();
    PageDesign design = PageCheck.infer(guest, manager, policy);
    untouched.restore();
    Section section = new Section(manager.name, Api.PAGES);
    PageProbe.describe(design, policy != null, section);
    Log log =
        new Log(
            section, manager.allocPages, manager.freePages, p -> manager.pageOf(p) << Frame.SHIFT);
    log.roundsUp = design.keepsTail;
    logs.add(log);
  }

  public void add(ObjectFunctions functions, @Nullable PageManager manager) {
    Api api = functions.api();
    Section section = new Section(api.alloc() + " and " + api.free(), api);
    if (manager != null) {
      section.arena.addAll(manager.given);
    }
    logs.add(
        new Log(section, functions.alloc(), functions.free(), p -> guest.memory().physical(p)));
  }

  /** Lets the kernel run to its end, or for a few seconds of its own time. */
  public List<Section> run() {
    for (Log log : logs) {
      stops.add(log.alloc);
      stops.add(log.free);
    }
    long until = guest.machine.clock.cycles() + Clock.cyclesIn(SECONDS);
    Stop stop = guest.runTo(stops, until);
    int seen = 0;
    while (stop.reason() == Stop.Reason.BREAKPOINT && !guest.isPanicking() && seen < MOST_CALLS) {
      seen += noteReturns();
      noteEntry();
      stop = guest.runTo(stops, until);
    }
    noteEnd(stop, seen);
    for (Log log : logs) {
      log.section.callsMade = log.calls.size();
      log.section.timelines.add(new Section.Timeline("the kernel's own calls", log.calls));
    }
    return logs.stream().map(log -> log.section).toList();
  }

  private void noteEnd(Stop stop, int seen) {
    boolean crashed = guest.isPanicking() || stop.reason() == Stop.Reason.TRAP_LOOP;
    Pending inside = pending.peek();
    List<String> warnings = logs.get(0).section.warnings;
    if (inside != null && (crashed || stop.reason() == Stop.Reason.HALTED)) {
      record(inside, Call.NOWHERE);
      Fault fault = guest.failureToReturn(stop);
      List<Call> calls = inside.log().calls;
      inside.log().section.findings.add(new Finding(fault, calls, 0, false, calls.size()));
    } else if (crashed) {
      warnings.add("outside the allocator, the kernel " + guest.explain(stop));
    } else if (seen >= MOST_CALLS) {
      warnings.add("only the first " + Words.count(seen, "call") + " were recorded");
    }
  }

  private void noteEntry() {
    for (Log log : logs) {
      if (guest.pc() == log.alloc || guest.pc() == log.free) {
        long returnTo = guest.register(Registers.RA);
        stops.add(returnTo);
        pending.push(
            new Pending(
                log,
                guest.pc() == log.free,
                guest.register(Registers.A0),
                guest.register(Registers.A1),
                returnTo,
                guest.register(Registers.SP),
                guest.machine.steps()));
      }
    }
  }

  /** After a tail call, two calls return at once. */
  private int noteReturns() {
    int count = 0;
    for (Pending call : List.copyOf(pending)) {
      if (call.returnTo() == guest.pc() && call.stack() == guest.register(Registers.SP)) {
        pending.remove(call);
        long answer = guest.register(Registers.A0);
        if (pending.stream().noneMatch(outer -> isNestedIn(call, outer))) {
          record(call, answer == 0 ? Call.NULL : locate(call.log(), answer));
          count++;
        }
      }
    }
    return count;
  }

  /** An allocator that calls itself, as for its own records, has still been called once. */
  private static boolean isNestedIn(Pending call, Pending outer) {
    return outer.log().section.api.equals(call.log().section.api)
        && outer.stack() - call.stack() >= 0
        && outer.stack() - call.stack() < Frame.SIZE;
  }

  private long locate(Log log, long pointer) {
    long address = log.addressOf.applyAsLong(pointer);
    return guest.machine.ram.contains(address, 1) ? address : Call.NOWHERE;
  }

  private void record(Pending call, long answer) {
    Log log = call.log();
    Api api = log.section.api;
    long cost = guest.machine.steps() - call.began();
    if (call.frees()) {
      long address = call.first() == 0 ? Call.NULL : locate(log, call.first());
      Call made = log.live.remove(address);
      long size = api.inPages() ? call.second() : made == null ? 0 : made.size();
      int block = made == null ? -1 : made.block();
      log.calls.add(new Call(true, block, size, address, held(log, size), cost));
    } else {
      long size = api.allocTakesSize() ? call.first() : Frame.SIZE;
      Call made = new Call(false, log.allocations++, size, answer, held(log, size), cost);
      log.calls.add(made);
      if (answer >= 0) {
        log.live.put(answer, made);
      }
    }
  }

  private long held(Log log, long size) {
    long bounded = Math.max(0, Math.min(size, guest.machine.ram.size / log.section.api.unit()));
    return (log.roundsUp ? PageDesign.roundUp(bounded) : bounded) * log.section.api.unit();
  }
}
