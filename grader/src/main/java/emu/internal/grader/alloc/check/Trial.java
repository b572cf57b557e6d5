package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.model.Api;
import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Words;
import emu.internal.loader.Symbol;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of calls from the starting snapshot, with each answer judged. What holds for pages and
 * objects alike is here.
 */
abstract class Trial {
  /** The instructions that a call may take, apart from work in proportion to its size. */
  static final long PATIENCE = 10_000_000;

  /** The calls to make. */
  interface Script<T extends Trial> {
    void play(T trial) throws Fault;
  }

  /** Ends a trial that has used up its instructions. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  final Guest guest;
  final Api api;
  final LiveMemory live;
  final List<Step> steps = new ArrayList<>();
  final List<Call> calls = new ArrayList<>();

  /** Faults to pass over where the trial can go on, so that one does not hide another. */
  Set<Word> tolerated = EnumSet.noneOf(Word.class);

  /** Whether the trial hunts for faults other than those tolerated, as against replaying one. */
  boolean looksForMore = true;

  boolean fills = true;
  long patience = PATIENCE;

  /** The value of {@link Guest#totalCost} at which to give up. */
  long deadline = Long.MAX_VALUE;

  /** How often {@link #calls} had to be made to show the fault. */
  int rounds = 1;

  /** How many allocations were tried. */
  int allocations;

  Trial(Guest guest, Api api) {
    this.guest = guest;
    this.api = api;
    this.live = new LiveMemory(guest);
  }

  abstract long callAlloc(long size) throws Fault;

  abstract void callFree(Block block) throws Fault;

  /** The physical address behind an answer, or {@link Call#NOWHERE}. */
  abstract long addressOf(long pointer);

  abstract void judgeRange(Block block) throws Fault;

  /** Judges the choice of a block that is in range and overlaps nothing. */
  abstract void judgeChoice(Block block) throws Fault;

  abstract void judgeRefusal(int id, long size) throws Fault;

  abstract void afterFree(Block block) throws Fault;

  abstract void fill(Block block);

  /** How many bytes a request keeps from other use. */
  long held(long size) {
    return size * api.unit();
  }

  /** The size to give when freeing. */
  long sizeToFree(Block block) {
    return block.size();
  }

  void audit() throws Fault {}

  void repeat() throws Fault {}

  /** Plays a script, and gives the fault that ended it, if any. */
  static <T extends Trial> @Nullable Fault run(T trial, Script<? super T> script) {
    try {
      script.play(trial);
      return null;
    } catch (Fault fault) {
      return fault;
    } catch (Spent spent) {
      return null;
    } finally {
      trial.live.stopWatching();
    }
  }

  /** Null if the allocator refuses. */
  final @Nullable Block alloc(long size) throws Fault {
    checkDeadline();
    int id = allocations++;
    steps.add(new Step(Step.Kind.ALLOC, id, size));
    long address = Call.NOWHERE;
    long pointer;
    LiveMemory.Damage damage;
    live.beforeCall();
    try {
      pointer = callAlloc(size);
      address = pointer == 0 ? Call.NULL : addressOf(pointer);
    } finally {
      damage = live.afterCall();
      calls.add(new Call(false, id, size, address, held(size), guest.lastCost()));
    }
    if (pointer == 0) {
      judgeDamage(damage);
      judgeRefusal(id, size);
      return null;
    }
    Block block = new Block(id, pointer, size, address, size * api.unit());
    judgeRange(block);
    judgeOverlap(block);
    judgeDamage(damage);
    judgeChoice(block);
    if (fills) {
      fill(block);
    }
    live.add(block);
    return block;
  }

  final void free(Block block) throws Fault {
    checkDeadline();
    steps.add(new Step(Step.Kind.FREE, block.id(), 0));
    live.remove(block);
    LiveMemory.Damage damage;
    live.beforeCall();
    try {
      callFree(block);
    } finally {
      damage = live.afterCall();
      long held = held(block.size());
      calls.add(
          new Call(true, block.id(), sizeToFree(block), block.address(), held, guest.lastCost()));
    }
    judgeDamage(damage);
    afterFree(block);
  }

  /** Plays steps again. A free whose allocation is missing, or is now refused, is left out. */
  final void replay(List<Step> script) throws Fault {
    Map<Integer, Block> blocks = new HashMap<>();
    for (Step step : script) {
      switch (step.kind()) {
        case ALLOC -> {
          Block block = alloc(step.size());
          if (block != null) {
            blocks.put(step.block(), block);
          }
        }
        case FREE -> {
          Block block = blocks.remove(step.block());
          if (block != null) {
            free(block);
          }
        }
        case AUDIT -> audit();
        case REPEAT -> repeat();
      }
    }
  }

  private void checkDeadline() {
    if (guest.totalCost() > deadline) {
      throw new Spent();
    }
  }

  final void mindOnly(Word word) {
    tolerated = EnumSet.complementOf(EnumSet.of(word));
    looksForMore = false;
  }

  final boolean minds(Word word) {
    return !tolerated.contains(word);
  }

  final String describe(Block block) {
    return block.name() + " is " + api.amount(block.size()) + " at " + Words.hex(block.address());
  }

  private void judgeOverlap(Block block) throws Fault {
    Block other = live.overlapping(block.address(), block.bytes());
    if (other != null) {
      throw new Fault(
          Word.OVERLAP,
          api.allocCall(block.size()) + " returns memory that is still in use",
          block.name() + " lies clear of " + other.name(),
          describe(block) + ", and " + describe(other),
          "assert(" + endsBefore(block, other) + " || " + endsBefore(other, block) + ");");
    }
  }

  private static String endsBefore(Block low, Block high) {
    return low.name() + " + " + low.size() + " <= " + high.name();
  }

  /** A line of memset tells nothing. It calls no function, so ra still leads to its caller. */
  private String culprit(LiveMemory.Damage damage) {
    if (damage.pc() == 0) {
      return "the allocator";
    }
    Symbol function = guest.kernel.symbols().at(damage.pc());
    return function != null && function.name().matches("mem(set|cpy|move)")
        ? function.name() + " in " + guest.place(damage.ra() - 1)
        : guest.place(damage.pc());
  }

  private void judgeDamage(LiveMemory.@Nullable Damage damage) throws Fault {
    if (damage == null) {
      return;
    }
    Block block = damage.block();
    long at = Math.max(block.address(), damage.address());
    long last = Math.min(block.end(), damage.address() + damage.length()) - 1;
    while (at < last && guest.machine.ram.read(at, 1) == Api.FILL) {
      at++;
    }
    long offset = at - block.address();
    String bytes = api.inPages() ? "(" + api.bytesOf(block.name()) + ")" : block.name();
    throw new Fault(
        Word.CORRUPTION,
        culprit(damage) + " writes to memory that is in use",
        block.name() + " keeps what was written to it",
        describe(block) + ", and its byte " + offset + " was overwritten",
        "assert(" + bytes + "[" + offset + "] == (char)" + Words.hex(Api.FILL) + ");");
  }
}
