package emu.internal.core.jit;

import emu.internal.core.Hart;
import emu.internal.core.interpreter.CodePage;
import emu.internal.core.interpreter.Decoded;
import emu.internal.core.interpreter.Interpretation;
import emu.internal.core.interpreter.Interpreter;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.FrameStore;
import emu.internal.mmu.Tlb;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs compiled regions where there are some, interprets between them, and compiles what is hot.
 */
public final class Jit {
  /**
   * Guest calls become Java calls up to this depth; then the Java stack unwinds and starts anew.
   */
  static final int DEEPEST_CALL = 128;

  /** A place is looked up here each time that the interpreter has counted this many visits. */
  private static final int WARM = 32;

  /** HotSpot's work on a region costs as much as thousands of interpreted visits. */
  private static final int HOT = 8000;

  /** Visits are forgotten after this many steps, so that what is rare never adds up to hot. */
  private static final long MEMORY_STEPS = 1L << 32;

  /** With less budget than this, entering a region would mostly be leaving it again. */
  public static final int LEAST_BUDGET = 16;

  private static final int MOST_REGIONS = 4096;
  private static final int MOST_PLACES = 1 << 16;

  /** Different programs have different code at the same address. */
  private static final int MOST_REGIONS_PER_PLACE = 6;

  private static final int MOST_REGROWTHS = 4;

  /** A virtual address that the guest jumps to. */
  private static final class Place {
    final List<Region> regions = new ArrayList<>(1);
    int visits;
    long firstVisitAt;
    int regrowths;
  }

  final Bindings bindings = new Bindings();

  /** Set by a region that left before an instruction that it could not run. */
  boolean interpretNext;

  private final Interpretation interpretation;
  private final Compiler compiler;
  private final int warm;
  private final int hot;
  private final Map<Long, Place> places = new HashMap<>();
  private final FrameStore store;

  /** The store's capacity when the regions were compiled. They hold that array as a constant. */
  private int capacity;

  private int regionsHeld;
  private int regionsCompiled;
  private boolean unwinding;

  /** An eager JIT compiles whatever is reached twice. */
  public Jit(Tlb tlb, Interpretation interpretation, boolean eager) {
    this.interpretation = interpretation;
    this.compiler = new Compiler(this, tlb, interpretation.code);
    store = tlb.store;
    warm = eager ? 2 : WARM;
    hot = eager ? 2 : HOT;
  }

  /** Runs until the budget is spent, the hart needs attention, or its address space changes. */
  public void run(Hart hart) {
    if (capacity != store.capacity()
        || regionsHeld >= MOST_REGIONS
        || places.size() >= MOST_PLACES) {
      // Nothing else refers to a region's class, so the JVM unloads it.
      places.clear();
      bindings.clear();
      regionsHeld = 0;
      capacity = store.capacity();
    }
    unwinding = false;
    runUntil(Region.DETOUR, hart, hart.mmu.fetchSpace, 0);
  }

  /**
   * Carries on with a call whose callee was not compiled or left early.
   *
   * @param next where the callee has got to, or {@link Region#DETOUR}
   * @return whether it came back, and the caller's code is still valid
   */
  boolean finishCall(long next, long returnPc, Hart hart, AddressSpace space, int depth) {
    if (next != Region.DETOUR) {
      hart.pc = next;
    }
    unwinding |= depth >= DEEPEST_CALL;
    return runUntil(returnPc, hart, space, depth + 1);
  }

  private boolean runUntil(long returnPc, Hart hart, AddressSpace space, int depth) {
    while (hart.budget > 0 && !unwinding && mayGoOn(hart, space)) {
      long pc = hart.pc;
      if (pc == returnPc) {
        return true;
      }
      boolean mayEnter = !interpretNext && hart.budget >= LEAST_BUDGET;
      Region region = mayEnter ? Bindings.find(bindings.table, space, pc) : null;
      if (region == null) {
        interpret(hart, mayEnter);
      } else {
        long next = region.run(hart, space, depth);
        if (next != Region.DETOUR) {
          hart.pc = next;
        }
      }
    }
    return false;
  }

  /** Whether regions that were entered in this address space are still valid, and may run. */
  boolean mayGoOn(Hart hart, AddressSpace space) {
    return !hart.attention && hart.mmu.fetchSpace == space && store.capacity() == capacity;
  }

  private void interpret(Hart hart, boolean countVisit) {
    interpretNext = false;
    CodePage page = interpretation.nextPage(hart);
    Decoded here = countVisit && page != null ? page.decoded(hart.pc) : null;
    if (here != null && ++here.visits - here.visitsReported >= warm) {
      Region region = regionFor(hart);
      // A place that stays warm sends the interpreter back here, to find its region.
      here.visitsReported = region == null ? here.visits : here.visits - warm;
      if (region != null) {
        bindings.bind(hart.mmu.fetchSpace, hart.pc, region);
        return;
      }
    }
    int reportAfter = hart.budget >= LEAST_BUDGET ? warm : Interpreter.NEVER_REPORT;
    interpretation.advance(hart, page, reportAfter);
  }

  /** A region for the pc: one that fits the code there, or a new one if the place is hot. */
  private @Nullable Region regionFor(Hart hart) {
    Place place = places.get(hart.pc);
    if (place == null) {
      place = new Place();
      places.put(hart.pc, place);
    }
    for (int i = place.regions.size() - 1; i >= 0; i--) {
      if (place.regions.get(i).source.bind(interpretation.code, hart.mmu)) {
        return place.regions.get(i);
      }
    }
    long now = hart.clock.cycles();
    if (place.visits == 0 || Math.abs(now - place.firstVisitAt) > MEMORY_STEPS) {
      place.visits = 0;
      place.firstVisitAt = now;
    }
    place.visits += warm;
    return place.visits < hot ? null : compile(hart, place);
  }

  private @Nullable Region compile(Hart hart, Place place) {
    place.visits = 0;
    Region region = compiler.compile(hart.mmu, hart.pc, hot);
    if (region == null || !region.source.bind(interpretation.code, hart.mmu)) {
      return null;
    }
    if (place.regions.size() == MOST_REGIONS_PER_PLACE) {
      bindings.unbind(place.regions.remove(0));
      regionsHeld--;
    }
    place.regions.add(region);
    regionsHeld++;
    regionsCompiled++;
    return region;
  }

  /** Drops a region that keeps leaving by paths that it lacks, to compile it again with them. */
  void outgrown(Region region) {
    Place place = places.get(region.source.pc(0));
    if (place != null && place.regrowths++ < MOST_REGROWTHS && place.regions.remove(region)) {
      bindings.unbind(region);
      regionsHeld--;
      place.visits = hot / 2;
    }
  }

  public int regionsCompiled() {
    return regionsCompiled;
  }
}
