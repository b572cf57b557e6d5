package emu.internal.core.jit;

import emu.internal.core.Hart;
import emu.internal.core.interpreter.SlowPath;
import emu.internal.mmu.AddressSpace;

/** What every generated class extends: the entry point, and the ways out. */
abstract class Region {
  /** Returned in place of a pc when the hart's own pc holds, and callers must look at the hart. */
  static final long DETOUR = -1;

  /** A region has outgrown its profile if it takes this many rare exits in so few steps. */
  private static final int RARE_EXITS = 512;

  private static final int STEPS_FOR_RARE_EXITS = RARE_EXITS * 1000;

  final Jit jit;
  final Source source;
  private final Exit[] exits;
  private final BulkLoop[] bulkLoops;
  private int rareExits;
  private long rareExitsSince;

  Region(Jit jit, Source source, Exit[] exits, BulkLoop[] bulkLoops) {
    this.bulkLoops = bulkLoops;
    this.jit = jit;
    this.source = source;
    this.exits = exits;
  }

  /**
   * Runs from the region's first instruction, and returns the next pc or {@link #DETOUR}. The
   * hart's registers and budget are then up to date.
   *
   * @param depth how many guest calls are on the Java stack
   */
  abstract long run(Hart hart, AddressSpace space, int depth);

  final long leave(Hart hart, int number, int budget) {
    Exit exit = exits[number];
    hart.budget = (long) budget - exit.debt();
    if (exit.kind() == Exit.Kind.INTERPRET) {
      hart.pc = exit.pc();
      jit.interpretNext = true;
      return DETOUR;
    }
    if (exit.kind() == Exit.Kind.RARE && ++rareExits % RARE_EXITS == 0) {
      if (hart.steps() - rareExitsSince < STEPS_FOR_RARE_EXITS) {
        jit.outgrown(this);
      }
      rareExitsSince = hart.steps();
    }
    return exit.pc();
  }

  /** Runs what it can of one of the region's fill or copy loops, and returns the budget left. */
  final int runInBulk(Hart hart, int index, int budget) {
    return budget - bulkLoops[index].run(hart.registers, hart.mmu.tlb, hart.mmu.salt, budget);
  }

  /** Runs one of the region's instructions on the slow path; false if the region cannot go on. */
  final boolean execute(Hart hart, AddressSpace space, int index) {
    long pc = source.pc(index);
    hart.pc = pc;
    SlowPath.execute(hart, source.instruction(index));
    return hart.pc == pc + source.instruction(index).length && jit.mayGoOn(hart, space);
  }
}
