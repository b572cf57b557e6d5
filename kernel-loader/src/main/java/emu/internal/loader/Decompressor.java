package emu.internal.loader;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.XZInputStream;

/**
 * The bytes of a gzip, bzip2 or xz file.
 *
 * <p>Such a file may be several streams joined together. Starting one is costly, and one may yield
 * nothing, so a limit on the output alone would not bound the time.
 */
final class Decompressor extends InputStream {
  /** More than a bzip2 block, which is read whole before it yields anything. */
  private static final long READ_AHEAD_BYTES = Limits.MIB;

  private final Input input;
  private final Unpacker unpacker;
  private final int dictionaryBytes;
  private final InputStream source;
  private @Nullable InputStream stream;
  private long consumed;
  private long produced;

  Decompressor(Input input, Unpacker unpacker, int dictionaryBytes) {
    this.input = input;
    this.unpacker = unpacker;
    this.dictionaryBytes = dictionaryBytes;
    this.source =
        new BufferedInputStream(new MeteredStream(input.name, input, this::consume)) {
          @Override
          public void close() {} // It outlives each stream.
        };
  }

  @Override
  public int read() throws IOException {
    byte[] single = new byte[1];
    return readNBytes(single, 0, 1) == 1 ? single[0] & 0xff : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (stream != null || hasAnotherStream()) {
      stream = stream != null ? stream : open();
      int count = stream.read(buffer, offset, length);
      if (count >= 0) {
        produced += count;
        return count;
      }
      close();
    }
    return -1;
  }

  /** Leaves the input open. */
  @Override
  public void close() throws IOException {
    if (stream != null) {
      stream.close();
      stream = null;
    }
  }

  /** Some versions of tar pad the last stream with zeroes. */
  private boolean hasAnotherStream() throws IOException {
    source.mark(1);
    int next = source.read();
    source.reset();
    return next > 0;
  }

  private InputStream open() throws IOException {
    unpacker.countStream();
    return switch (input.format) {
      case GZIP -> new GzipCompressorInputStream(source);
      case BZIP2 -> new BZip2CompressorInputStream(source);
      default -> new XZInputStream(source, (dictionaryBytes + Limits.MIB) / 1024, new Allocator());
    };
  }

  private void consume(long bytes) throws Refusal {
    unpacker.countPacked(bytes);
    consumed += bytes;
    // No compressor doubles the size of its input.
    if (consumed > 2 * produced + READ_AHEAD_BYTES) {
      throw Refusal.damaged(input.name);
    }
  }

  /** Counts the buffers of the xz decoder, which takes a new dictionary for every block. */
  private final class Allocator extends ArrayCache {
    @Override
    public byte[] getByteArray(int size, boolean fillWithZeros) {
      try {
        unpacker.countDictionary(size);
      } catch (Refusal e) {
        throw new UncheckedIOException(e);
      }
      return new byte[size];
    }
  }
}
