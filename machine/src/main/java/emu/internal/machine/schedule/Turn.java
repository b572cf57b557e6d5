package emu.internal.machine.schedule;

import emu.internal.core.Hart;
import emu.internal.mmu.Restorable;
import emu.internal.mmu.StoreJournal;
import org.jspecify.annotations.Nullable;

/**
 * One hart's turn on the host thread, and what its turns have shown about it.
 *
 * <p>A turn starts by looking for a loop that changes nothing. If there is one, the hart gives way
 * at once; and if no other hart has work either, it goes round once more under watch, to prove that
 * time can be skipped. Every phase ends at a step count, so a debugger may stop and resume anywhere
 * without changing the schedule.
 */
final class Turn implements Restorable {
  private static final long FIRST_QUANTUM = 1 << 10;
  private static final long SHARED_QUANTUM = 1 << 18;
  private static final long SOLE_QUANTUM = 1 << 20;

  private enum Phase {
    /** Stepping singly until the state recurs. */
    SEARCH,
    /** Running for the length of a loop that was found before. */
    RETEST,
    /** Going round the loop with every store journalled. */
    PROVE,
    /** Moving on within a proved loop, in case it was parked holding a lock. */
    SHIFT,
    WORK,
    /**
     * Running on until interrupts are on: a hart parked in a critical section stalls the others.
     */
    LINGER,
    OVER
  }

  final Hart hart;
  private final Rota rota;
  private final LoopFinder finder;

  private Phase phase = Phase.OVER;
  private long phaseEnd;
  private long startedAt;
  private long quantum = FIRST_QUANTUM;
  private @Nullable StoreJournal journal;
  private Observations atProofStart = Observations.NONE;

  /** Whether the last turn found the hart going round in circles. */
  boolean spinning;

  /** What one round of the loop did, if the last turn proved that it changes nothing. */
  @Nullable Observations provedLoop;

  /** Whether the proved loop changes memory and changes it back, as taking a lock does. */
  boolean loopTouchesMemory;

  Turn(Hart hart, Rota rota) {
    this.hart = hart;
    this.rota = rota;
    this.finder = new LoopFinder(hart);
  }

  void begin(boolean promptIsRepeating) {
    spinning = false;
    provedLoop = null;
    startedAt = hart.steps();
    finder.mark();
    enter(Phase.SEARCH, finder.nextSearchLength(promptIsRepeating));
  }

  boolean isOver() {
    return phase == Phase.OVER;
  }

  /** How many steps may run before {@link #advanced} must be called. */
  long stepsWanted() {
    return phase == Phase.SEARCH ? 1 : phaseEnd - hart.steps();
  }

  /** Follows one or more steps of the hart. */
  void advanced() {
    if (hart.state != Hart.State.RUNNING) {
      quantum = FIRST_QUANTUM;
      abandon();
    } else if (phase == Phase.SEARCH && finder.isBackAtMark()) {
      foundLoop();
    } else if (hart.steps() >= phaseEnd || (phase == Phase.LINGER && hart.interrupts.areOn())) {
      finishPhase();
    }
  }

  private void finishPhase() {
    long untilKnown = finder.knownPeriod - finder.stepsSinceMark();
    switch (phase) {
      case SEARCH -> {
        if (untilKnown > 0 && !rota.isSeeded()) {
          enter(Phase.RETEST, untilKnown);
        } else {
          work();
        }
      }
      case RETEST -> {
        if (finder.isBackAtMark()) {
          foundLoop();
        } else {
          work();
        }
      }
      case PROVE -> finishProof();
      case SHIFT -> linger(finder.knownPeriod);
      case WORK -> {
        finder.ranBusily(hart.steps() - startedAt);
        quantum = Math.min(2 * quantum, rota.othersAreAwake(this) ? SHARED_QUANTUM : SOLE_QUANTUM);
        linger(rota.isSeeded() ? 0 : SHARED_QUANTUM);
      }
      default -> enter(Phase.OVER, 0);
    }
  }

  private void work() {
    spinning = false;
    enter(Phase.WORK, rota.lengthOfTurn(quantum));
  }

  private void foundLoop() {
    long period = finder.stepsSinceMark();
    finder.found(period);
    spinning = true;
    if (rota.othersAreIdle(this)) {
      finder.mark();
      atProofStart = rota.observe(hart);
      journal = new StoreJournal(hart.mmu.bus.ram);
      enter(Phase.PROVE, period);
    } else {
      quantum = FIRST_QUANTUM;
      linger(period > LoopFinder.SHORT_SEARCH ? period : 0);
    }
  }

  private void finishProof() {
    Observations loop = rota.observe(hart).since(atProofStart);
    if (journal == null
        || loop.events() != 0
        || !finder.isBackAtMark()
        || !journal.ramIsAsItWas()) {
      work();
      return;
    }
    provedLoop = loop;
    loopTouchesMemory = journal.sawChange();
    quantum = FIRST_QUANTUM;
    if (loopTouchesMemory && rota.othersAreAwake(this)) {
      enter(Phase.SHIFT, 1 + rota.random(finder.stepsSinceMark()));
    } else {
      enter(Phase.OVER, 0);
    }
  }

  private void linger(long atMost) {
    boolean worthwhile = atMost > 0 && !hart.interrupts.areOn() && rota.othersAreAwake(this);
    enter(worthwhile ? Phase.LINGER : Phase.OVER, atMost);
  }

  /** Ends the turn now, and forgets what it showed. */
  void abandon() {
    spinning = false;
    provedLoop = null;
    enter(Phase.OVER, 0);
  }

  private void enter(Phase next, long steps) {
    phase = next;
    phaseEnd = hart.steps() + steps;
    if (next != Phase.PROVE) {
      journal = null;
    }
    applyPhase();
  }

  /** Sets up the hart and the bus for the present phase. */
  void applyPhase() {
    hart.mmu.bus.setJournal(journal);
    hart.mmu.bypassTlb(journal != null);
    hart.countsModeChanges = journal != null;
    hart.endSliceWhenInterruptsAreOn(phase == Phase.LINGER);
  }

  @Override
  public Runnable checkpoint() {
    Turn saved = new Turn(hart, rota);
    saved.copyFrom(this);
    return () -> {
      copyFrom(saved);
      applyPhase();
    };
  }

  private void copyFrom(Turn other) {
    finder.copyFrom(other.finder);
    phase = other.phase;
    phaseEnd = other.phaseEnd;
    startedAt = other.startedAt;
    quantum = other.quantum;
    journal = other.journal == null ? null : other.journal.copy();
    atProofStart = other.atProofStart;
    spinning = other.spinning;
    provedLoop = other.provedLoop;
    loopTouchesMemory = other.loopTouchesMemory;
  }
}
