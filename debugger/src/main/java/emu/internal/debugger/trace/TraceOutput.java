package emu.internal.debugger.trace;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a trace's lines go: straight out, or into a ring of the last few. Lines are worded only if
 * they are written, which makes the ring much the faster. Any thread may flush or finish it.
 */
public final class TraceOutput {
  /** For {@code last}: write every event as it happens. */
  public static final int EVERYTHING = 0;

  private final Writer writer;
  private final int last;
  private final Deque<Supplier<String>> kept = new ArrayDeque<>();
  private @Nullable IOException failure;

  public TraceOutput(Writer writer, int last) {
    this.writer = writer;
    this.last = last;
  }

  synchronized void add(Supplier<String> line) {
    if (last == EVERYTHING) {
      write(line);
      return;
    }
    if (kept.size() == last) {
      kept.removeFirst();
    }
    kept.addLast(line);
  }

  private void write(Supplier<String> line) {
    try {
      if (failure == null) {
        writer.write(line.get() + "\n");
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  public synchronized void flush() {
    try {
      writer.flush();
    } catch (IOException e) {
      failure = failure == null ? e : failure;
    }
  }

  /** Writes what the ring holds. */
  public synchronized void finish() {
    while (!kept.isEmpty()) {
      write(kept.removeFirst());
    }
    flush();
  }

  /** Why writing stopped early, if it did. The run goes on regardless. */
  public synchronized @Nullable IOException failure() {
    return failure;
  }
}
