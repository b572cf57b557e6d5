package emu.internal.core.trap;

import emu.internal.mmu.Privilege;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A hart's last few traps, from which it knows a trap loop and a crash report finds the cause. */
public final class TrapLog {
  private static final int KEPT = 16;

  /** A handler may fault for a while and recover, as when its stack crosses a guard page. */
  private static final int NESTED_FAULTS_IN_A_LOOP = 1000;

  private static final int RESTARTS_IN_A_LOOP = 3;

  /** After this many nested faults, the ring is copied before a loop can flood it. */
  private static final int FAULTS_IN_ONSET = 4;

  private final @Nullable TrapRecord[] ring = new TrapRecord[KEPT];
  private int newest;
  private long count;
  private long faults;
  private @Nullable TrapRecord firstUnresolved;
  private int unresolved;
  private List<TrapRecord> onset = List.of();

  /** Whether M-mode is serving a tick or a call for S-mode, whose own faults that does not mend. */
  private boolean inFirmware;

  private long returnedAt;
  private long backToBack;

  /** Adds a trap, and says whether the hart is now in a loop that it cannot leave. */
  boolean add(TrapRecord trap) {
    boolean looping = false;
    if (Cause.isFault(trap.cause) || !trap.vectorWasSet) {
      faults++;
      if (unresolved++ == 0) {
        firstUnresolved = trap;
      }
      if (unresolved == FAULTS_IN_ONSET + 1) {
        onset = recent();
      }
      int limit = trap.vectorWasSet ? NESTED_FAULTS_IN_A_LOOP : RESTARTS_IN_A_LOOP;
      looping = unresolved >= limit && repeatsRecentTrap(trap);
    }
    inFirmware =
        trap.handler == Privilege.MACHINE
            && trap.privilege == Privilege.SUPERVISOR
            && !Cause.isFault(trap.cause);
    if (!inFirmware) {
      backToBack = trap.cause < 0 && trap.step - returnedAt <= 1 ? backToBack + 1 : 0;
    }
    // Ticks that only M-mode sees go on after a panic, and would push out its cause.
    if (!inFirmware || !repeatsNewest(trap)) {
      newest = (newest + 1) & (KEPT - 1);
    }
    ring[newest] = trap;
    count++;
    return looping;
  }

  private boolean repeatsNewest(TrapRecord trap) {
    TrapRecord earlier = ring[newest];
    return earlier != null && trap.repeats(earlier);
  }

  private boolean repeatsRecentTrap(TrapRecord trap) {
    for (TrapRecord earlier : ring) {
      if (earlier != null && earlier.cause == trap.cause && earlier.pc == trap.pc) {
        return true;
      }
    }
    return false;
  }

  void handlerReturned(long step) {
    returnedAt = step;
    if (!inFirmware) {
      firstUnresolved = null;
      unresolved = 0;
    }
    inFirmware = false;
  }

  /** The first fault since a handler last returned: the cause of any loop that followed. */
  public @Nullable TrapRecord firstUnresolved() {
    return firstUnresolved;
  }

  /** The last few traps, oldest first. */
  public List<TrapRecord> recent() {
    List<TrapRecord> traps = new ArrayList<>();
    for (int i = 0; i < KEPT; i++) {
      TrapRecord trap = ring[(newest + 1 + i) & (KEPT - 1)];
      if (trap != null) {
        traps.add(trap);
      }
    }
    return traps;
  }

  /** The last few traps as they stood soon after {@link #firstUnresolved}, oldest first. */
  public List<TrapRecord> onset() {
    return unresolved > FAULTS_IN_ONSET ? List.copyOf(onset) : recent();
  }

  /** How many faults there have been since a handler last returned. */
  public int unresolved() {
    return unresolved;
  }

  /** How many interrupts in a row have come the moment that a handler returned. */
  public long backToBack() {
    return backToBack;
  }

  public long count() {
    return count;
  }

  public long faults() {
    return faults;
  }

  void copyFrom(TrapLog other) {
    System.arraycopy(other.ring, 0, ring, 0, KEPT);
    newest = other.newest;
    count = other.count;
    faults = other.faults;
    firstUnresolved = other.firstUnresolved;
    unresolved = other.unresolved;
    onset = other.onset;
    inFirmware = other.inFirmware;
    returnedAt = other.returnedAt;
    backToBack = other.backToBack;
  }
}
