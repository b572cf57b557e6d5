package emu.internal.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Standard input, read so that interrupting the thread ends a wait with an exception. */
final class InterruptibleInput extends InputStream {
  private final FileInputStream in = new FileInputStream(FileDescriptor.in);

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return in.getChannel().read(ByteBuffer.wrap(buffer, offset, length));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }
}
