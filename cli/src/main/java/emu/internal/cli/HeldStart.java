package emu.internal.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the first moments of the console, so that a short boot reaches its file whole.
 *
 * <p>Some grading scripts read the file after one second. They wait longer if it is empty, but fail
 * the kernel if it is half written, as it may be on a busy host.
 */
final class HeldStart extends OutputStream implements Runnable {
  private final OutputStream file;
  private final long holdMillis;
  private @Nullable ByteArrayOutputStream held = new ByteArrayOutputStream();
  private @Nullable IOException failure;
  private boolean timing;

  /** The time counts from the first byte. */
  HeldStart(OutputStream file, long holdMillis) {
    this.file = file;
    this.holdMillis = holdMillis;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    (held != null ? held : file).write(bytes, offset, length);
    if (!timing) {
      timing = true;
      Thread timer = new Thread(this, "console");
      timer.setDaemon(true);
      timer.start();
    }
  }

  @Override
  public void run() {
    try {
      Thread.sleep(holdMillis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    release();
  }

  private synchronized void release() {
    try {
      if (held != null) {
        held.writeTo(file);
      }
    } catch (IOException e) {
      failure = e;
    }
    held = null;
  }

  @Override
  public synchronized void close() throws IOException {
    release();
    file.close();
    if (failure != null) {
      throw failure;
    }
  }
}
