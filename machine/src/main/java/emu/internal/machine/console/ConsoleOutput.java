package emu.internal.machine.console;

import emu.internal.mmu.Restorable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the guest's bytes to the host, a turn's worth at a time, and never the same ones twice.
 */
public final class ConsoleOutput implements Restorable {
  private final OutputStream sink;
  private final byte[] buffer = new byte[4096];
  private int buffered;
  private long printed;

  /** The most that had been printed before the machine last went back in time. */
  private long alreadyShown;

  private @Nullable IOException failure;

  ConsoleOutput(OutputStream sink) {
    this.sink = sink;
  }

  void write(int value) {
    if (printed++ >= alreadyShown) {
      buffer[buffered++] = (byte) value;
      if (buffered == buffer.length) {
        flush();
      }
    }
  }

  public void flush() {
    if (buffered > 0 && failure == null) {
      try {
        sink.write(buffer, 0, buffered);
        sink.flush();
      } catch (IOException e) {
        failure = e;
      }
    }
    buffered = 0;
  }

  public long bytesPrinted() {
    return printed;
  }

  /** Why the host's stream stopped taking bytes, if it has. */
  public @Nullable IOException failure() {
    return failure;
  }

  void rememberPresent() {
    alreadyShown = Math.max(alreadyShown, printed);
  }

  void forgetFuture() {
    alreadyShown = 0;
  }

  @Override
  public Runnable checkpoint() {
    long saved = printed;
    return () -> printed = saved;
  }
}
