package emu.internal.machine.schedule;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;
import emu.internal.machine.Checkpoints;
import emu.internal.machine.console.Console;
import emu.internal.mmu.Restorable;
import java.util.List;

/** Whose turn it is, and whether all harts together are idle. */
final class Rota implements Restorable {
  private static final long EXTERNAL_INTERRUPTS =
      1L << Interrupts.SUPERVISOR_EXTERNAL | 1L << Interrupts.MACHINE_EXTERNAL;

  /**
   * A loop that takes and releases locks may be parked holding one that another hart spins on. So
   * several such harts must be found idle at a few different points before time is skipped, and at
   * many before they count as halted.
   */
  private static final int ROUNDS_TO_SKIP = 2;

  private static final int ROUNDS_TO_HALT = 64;

  private final Turn[] turns;
  private final Console console;
  private final boolean seeded;
  private long randomState;
  private int current;

  /** How many turns in a row have proved their hart idle, with no event in between. */
  private int idleTurns;

  private long eventsSeen;

  Rota(List<Hart> harts, Console console, long seed) {
    this.console = console;
    seeded = seed != 0 && harts.size() > 1;
    randomState = seed;
    turns = new Turn[harts.size()];
    for (int i = 0; i < turns.length; i++) {
      turns[i] = new Turn(harts.get(i), this);
    }
    current = turns.length - 1;
  }

  Turn current() {
    return turns[current];
  }

  /** Takes note of what the turn just over has shown. */
  void endTurn() {
    Observations loop = current().provedLoop;
    idleTurns = loop == null ? 0 : idleTurns + 1;
    if (loop != null && loop.promptRepeats() > 0) {
      console.prompts.dropRepeats();
    }
    console.prompts.turnEnded();
    console.output.flush();
  }

  /** Gives the turn to the next hart that can run; false if none can. */
  boolean beginTurn() {
    for (int i = 1; i <= turns.length; i++) {
      int next = (current + i) % turns.length;
      Hart hart = turns[next].hart;
      if (isAwake(hart)) {
        if (next != current) {
          // The next hart may store to the reserved address.
          current().hart.reservation = Hart.NO_RESERVATION;
        }
        current = next;
        hart.state = Hart.State.RUNNING;
        turns[next].begin(console.prompts.awaitsProof());
        return true;
      }
    }
    return false;
  }

  private static boolean isAwake(Hart hart) {
    return switch (hart.state) {
      case RUNNING, TRAP_LOOP -> true;
      case WAITING, SUSPENDED -> hart.interrupts.anyPendingAndEnabled();
      case STOPPED -> false;
    };
  }

  boolean othersAreAwake(Turn asking) {
    for (Turn turn : turns) {
      if (turn != asking && isAwake(turn.hart)) {
        return true;
      }
    }
    return false;
  }

  boolean othersAreIdle(Turn asking) {
    for (Turn turn : turns) {
      if (turn != asking && isAwake(turn.hart) && !turn.spinning) {
        return false;
      }
    }
    return true;
  }

  /** Whether nothing but time or input can change what any hart does. */
  boolean allAreIdle(boolean forGood) {
    long events = events();
    if (events != eventsSeen) {
      eventsSeen = events;
      idleTurns = 0;
    }
    int awake = 0;
    boolean locksInUse = false;
    for (Turn turn : turns) {
      if (isAwake(turn.hart)) {
        if (turn.provedLoop == null) {
          return false;
        }
        awake++;
        locksInUse |= turn.loopTouchesMemory;
      }
    }
    int rounds = awake > 1 && locksInUse ? (forGood ? ROUNDS_TO_HALT : ROUNDS_TO_SKIP) : 1;
    return idleTurns >= awake * rounds;
  }

  /** The first timer deadline that an idle hart would notice. */
  long nextNoticedDeadline() {
    long deadline = Interrupts.NEVER;
    for (Turn turn : turns) {
      deadline = Interrupts.earlier(deadline, turn.hart.interrupts.nextDeadline(noticed(turn)));
    }
    return deadline;
  }

  /** Whether a key would make an idle hart do something. */
  boolean anyoneAwaitsInput() {
    for (Turn turn : turns) {
      Observations loop = turn.provedLoop;
      if ((noticed(turn) & EXTERNAL_INTERRUPTS) != 0 || (loop != null && loop.inputPolls() > 0)) {
        return true;
      }
    }
    return false;
  }

  private static long noticed(Turn turn) {
    Hart hart = turn.hart;
    if (hart.state == Hart.State.STOPPED) {
      return 0;
    }
    Observations loop = turn.provedLoop;
    if (loop == null) {
      return hart.interrupts.enabled;
    }
    return loop.interruptChecks() > 0 ? -1 : hart.interrupts.unmasked();
  }

  /** A hart whose idle loop is a fault and its handler's return, or -1. */
  int faultingHart() {
    for (Turn turn : turns) {
      if (turn.provedLoop != null && turn.provedLoop.faults() > 0) {
        return turn.hart.id;
      }
    }
    return -1;
  }

  /** Something that the harts may notice has changed, so they must prove themselves idle anew. */
  void disturb() {
    idleTurns = 0;
  }

  Observations observe(Hart hart) {
    return new Observations(
        events(),
        console.input.polls(),
        hart.interruptChecks,
        hart.traps.log.faults(),
        console.prompts.repeats());
  }

  private long events() {
    long events = console.traffic() + turns[0].hart.mmu.bus.sideEffects();
    for (Turn turn : turns) {
      events += turn.hart.outsideEvents;
    }
    return events;
  }

  boolean isSeeded() {
    return seeded;
  }

  /** With a seed, anything from one step to a few thousand, short and long equally often. */
  long lengthOfTurn(long quantum) {
    return seeded ? 1 + random(1L << (2 + random(14))) : quantum;
  }

  /** A number below the bound, from SplitMix64. */
  long random(long bound) {
    randomState += 0x9e3779b97f4a7c15L;
    long z = randomState;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return ((z ^ (z >>> 31)) >>> 1) % bound;
  }

  @Override
  public Runnable checkpoint() {
    Runnable savedTurns = Checkpoints.of(turns);
    long savedRandom = randomState;
    int savedCurrent = current;
    int savedIdleTurns = idleTurns;
    long savedEvents = eventsSeen;
    return () -> {
      savedTurns.run();
      randomState = savedRandom;
      current = savedCurrent;
      idleTurns = savedIdleTurns;
      eventsSeen = savedEvents;
      current().applyPhase();
    };
  }
}
