package emu.internal.benchmarks.compare;

/** A run that failed or gave another result, so that its time means nothing. */
final class InvalidRun extends Exception {
  private static final long serialVersionUID = 1;

  InvalidRun(String message) {
    super(message);
  }
}
