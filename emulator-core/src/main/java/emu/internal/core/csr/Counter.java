package emu.internal.core.csr;

/** One of {@code mcycle} and {@code minstret}: a running count that software can set and stop. */
final class Counter {
  /** The value while stopped; else the difference from the running count. */
  private long stored;

  private boolean stopped;

  long read(long count) {
    return stopped ? stored : count + stored;
  }

  void write(long count, long value) {
    stored = stopped ? value : value - count;
  }

  void setStopped(long count, boolean stop) {
    long value = read(count);
    stopped = stop;
    write(count, value);
  }

  void copyFrom(Counter other) {
    stored = other.stored;
    stopped = other.stopped;
  }
}
