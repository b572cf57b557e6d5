package emu.internal.loader;

import java.io.IOException;
import java.io.InputStream;

/** Reports how much is read from a stream, and turns each failure into a {@link Refusal}. */
final class MeteredStream extends InputStream {
  /** Hears of each read, and may refuse to go on. */
  interface Meter {
    void count(long bytes) throws Refusal;
  }

  private final String name;
  private final InputStream source;
  private final Meter meter;
  private final byte[] single = new byte[1];

  /** Closing this leaves {@code source} open. */
  MeteredStream(String name, InputStream source, Meter meter) {
    this.name = name;
    this.source = source;
    this.meter = meter;
  }

  @Override
  public int read() throws IOException {
    return readNBytes(single, 0, 1) == 1 ? single[0] & 0xff : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      int count = source.read(buffer, offset, length);
      meter.count(Math.max(count, 0));
      return count;
    } catch (IOException | RuntimeException e) {
      throw Refusal.of(name, e);
    }
  }
}
