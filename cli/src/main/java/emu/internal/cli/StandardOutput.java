package emu.internal.cli;

import emu.internal.machine.SetupException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a command's result goes. It keeps the first failure, which a {@code PrintStream} would
 * swallow, and lets the command finish its report files.
 */
final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private volatile @Nullable IOException failure;

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      if (failure == null) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Fails if part of the result was lost. */
  void check() throws SetupException {
    IOException lost = failure;
    if (lost != null && !isClosedPipe(lost)) {
      throw new SetupException(
          "cannot write the output (" + lost.getMessage() + "); send it somewhere else");
    }
  }

  /**
   * A reader such as {@code head} has all that it wants, which is no error. Java gives only the
   * system's message, in the user's language, so this compares it with that of a real closed pipe.
   */
  static boolean isClosedPipe(IOException failure) {
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        pipe.source().close();
        sink.write(ByteBuffer.allocate(1));
      }
    } catch (IOException closed) {
      return Objects.equals(closed.getMessage(), failure.getMessage());
    }
    // Windows makes its Pipe of sockets, whose first write succeeds.
    return String.valueOf(failure.getMessage()).contains("pipe");
  }
}
