package emu.internal.machine.console;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;

/** What the host has typed and the guest has not yet been given. Any thread may use it. */
public final class HostInput {
  private static final int COMFORTABLE_BACKLOG = 1 << 16;

  private final ArrayDeque<Byte> bytes = new ArrayDeque<>();
  private volatile boolean hasBytes;
  private boolean open;
  private boolean woken;

  public synchronized void offer(byte[] data, int offset, int length) {
    for (int i = 0; i < length; i++) {
      bytes.add(data[offset + i]);
    }
    hasBytes = !bytes.isEmpty();
    notifyAll();
  }

  /** While input is open, more may come at any moment, so a guest that wants it is not halted. */
  public synchronized void setOpen(boolean nowOpen) {
    open = nowOpen;
    notifyAll();
  }

  public synchronized boolean isOpen() {
    return open;
  }

  public boolean hasBytes() {
    return hasBytes;
  }

  /** Holds back a reader of an endless pipe until the guest has caught up. */
  public synchronized void awaitRoom() throws InterruptedException {
    while (bytes.size() > COMFORTABLE_BACKLOG) {
      wait();
    }
  }

  /** Takes everything up to and including the next end of line. */
  synchronized byte[] takeLine() {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    while (!bytes.isEmpty()) {
      byte next = bytes.remove();
      line.write(next);
      if (ConsoleInput.endsLine(next)) {
        break;
      }
    }
    hasBytes = !bytes.isEmpty();
    notifyAll();
    return line.toByteArray();
  }

  /** Waits for the time given, for {@link #wake}, for input to close, or if wanted for bytes. */
  public synchronized void await(long nanos, boolean wantBytes) {
    long start = System.nanoTime();
    boolean wasOpen = open;
    try {
      for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
        if (woken || open != wasOpen || (wantBytes && hasBytes)) {
          break;
        }
        wait(left / 1_000_000, (int) (left % 1_000_000));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    woken = false;
  }

  public synchronized void wake() {
    woken = true;
    notifyAll();
  }
}
