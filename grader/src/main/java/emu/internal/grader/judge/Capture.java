package emu.internal.grader.judge;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;

/** Keeps a guest's console up to a limit, and shows each piece to a watcher as it comes. */
final class Capture extends OutputStream {
  /** Called on the machine's thread, at the same points in every run. */
  interface Watcher {
    void saw(byte[] output, int offset, int length);
  }

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private final int limit;
  private Watcher watcher = (output, offset, length) -> {};
  private boolean overflowed;

  Capture(int limit) {
    this.limit = limit;
  }

  void watch(Watcher newWatcher) {
    watcher = newWatcher;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] output, int offset, int length) {
    int fitting = Math.min(length, limit - kept.size());
    overflowed |= fitting < length;
    kept.write(output, offset, fitting);
    watcher.saw(output, offset, fitting);
  }

  boolean overflowed() {
    return overflowed;
  }

  byte[] bytes() {
    return kept.toByteArray();
  }
}
