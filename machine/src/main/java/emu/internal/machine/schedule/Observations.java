package emu.internal.machine.schedule;

/**
 * Running counts of what a hart does besides computing.
 *
 * @param events whatever rules out idling: interrupts, device effects, console bytes, clock reads
 * @param inputPolls looks at the console, which make a loop one that a key can end
 * @param interruptChecks whatever makes it one that an interrupt can end though masked just now
 * @param faults exceptions other than calls
 * @param promptRepeats prompts printed again for want of a key
 */
record Observations(
    long events, long inputPolls, long interruptChecks, long faults, long promptRepeats) {
  static final Observations NONE = new Observations(0, 0, 0, 0, 0);

  Observations since(Observations start) {
    return new Observations(
        events - start.events,
        inputPolls - start.inputPolls,
        interruptChecks - start.interruptChecks,
        faults - start.faults,
        promptRepeats - start.promptRepeats);
  }
}
