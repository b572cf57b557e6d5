package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.guest.Guest;
import emu.internal.grader.alloc.model.Call;
import emu.internal.grader.alloc.model.Fault;
import emu.internal.grader.alloc.model.Fault.Word;
import emu.internal.grader.alloc.model.Finding;
import emu.internal.grader.alloc.model.Section;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs workloads on one allocator, and keeps the shortest failure for each word. */
final class Examiner<T extends Trial> {
  /** What one workload may cost. Counting instructions keeps the result the same on any host. */
  private static final long INSTRUCTIONS = 15_000_000;

  private static final int SHORT_ENOUGH = 10;
  private static final int DRAINING_SIZE = 256;
  private static final int SECOND_CHANCES = 4;

  private record Failure(Trial trial, Fault fault) {
    int length() {
      return trial.calls.size() * trial.rounds;
    }
  }

  private final Guest guest;
  private final Subject<T> subject;
  private final Section section;
  private final Map<Word, Failure> failures = new EnumMap<>(Word.class);
  private final List<Trial.Script<T>> shortScripts = new ArrayList<>();
  private final Set<String> cutShort = new LinkedHashSet<>();

  /** For when all that matters is whether there is a fault. */
  boolean stopsAtFirstFault;

  Examiner(Guest guest, Subject<T> subject, Section section) {
    this.guest = guest;
    this.subject = subject;
    this.section = section;
  }

  /**
   * Runs a workload of one trial, and keeps its calls for the report if it is the first so named.
   */
  void draw(String name, Trial.Script<T> script) {
    T trial = play(name, script, guest.totalCost() + INSTRUCTIONS);
    if (section.timelines.stream().noneMatch(timeline -> timeline.name().equals(name))) {
      section.timelines.add(new Section.Timeline(name, List.copyOf(trial.calls)));
    }
  }

  /** Runs a workload of several trials. */
  void run(String name, List<Trial.Script<T>> scripts) {
    shortScripts.addAll(scripts);
    long deadline = guest.totalCost() + 2 * INSTRUCTIONS;
    for (int i = 0; i < scripts.size() && guest.totalCost() <= deadline; i++) {
      play(name, scripts.get(i), deadline);
    }
  }

  private T play(String name, Trial.Script<T> script, long deadline) {
    T trial = subject.newTrial();
    trial.deadline = stopsAtFirstFault && foundFault() ? 0 : deadline;
    trial.tolerated = failures.isEmpty() ? trial.tolerated : EnumSet.copyOf(failures.keySet());
    if (failures.containsKey(Word.HANG)) {
      trial.patience = Trial.PATIENCE / 20;
    }
    Fault fault = Trial.run(trial, script);
    section.callsMade += trial.calls.size();
    if (fault != null && (fault.word != Word.HANG || trial.patience == Trial.PATIENCE)) {
      record(trial, fault);
    } else if (guest.totalCost() > deadline) {
      cutShort.add(name);
    }
    return trial;
  }

  void record(Trial trial, Fault fault) {
    Failure failure = new Failure(trial, fault);
    failures.merge(fault.word, failure, (old, now) -> now.length() < old.length() ? now : old);
  }

  boolean foundFault() {
    return !failures.isEmpty();
  }

  /** Shrinking can get stuck, so if the result is long, other trials that fail alike get a turn. */
  private Finding shrink(Failure failure) {
    Word word = failure.fault().word;
    Finding best = Shrinker.shrink(subject, failure.trial(), failure.fault());
    long deadline = guest.totalCost() + INSTRUCTIONS;
    int turns = 0;
    for (int i = 0; i < 4 * shortScripts.size() && turns < SECOND_CHANCES; i++) {
      if (isShort(best) || guest.totalCost() > deadline) {
        break;
      }
      T trial = subject.newTrial();
      trial.mindOnly(word);
      trial.deadline = deadline;
      Fault fault = Trial.run(trial, shortScripts.get(i % shortScripts.size()));
      if (fault != null && fault.word == word) {
        turns++;
        Finding other = Shrinker.shrink(subject, trial, fault);
        best = other.length() < best.length() ? other : best;
      }
    }
    return best;
  }

  /** Calls that only drain the allocator print as one loop, and no other trial can avoid them. */
  private static boolean isShort(Finding finding) {
    List<Call> calls = finding.calls();
    int unlike = 0;
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      boolean repeats = i > 0 && !call.frees() && call.size() == calls.get(i - 1).size();
      unlike += repeats && call.size() >= DRAINING_SIZE ? 0 : 1;
    }
    return unlike <= SHORT_ENOUGH;
  }

  /** Shrinks the failures into the section's findings, the shortest first. */
  void conclude() {
    List<Finding> findings = new ArrayList<>();
    for (Failure failure : failures.values()) {
      findings.add(shrink(failure));
    }
    findings.sort(Comparator.comparingInt(Finding::length));
    section.findings.addAll(findings);
    if (findings.isEmpty() && !cutShort.isEmpty()) {
      section.warnings.add(
          "calls are so slow that these workloads were cut short: " + String.join(", ", cutShort));
    }
  }
}
