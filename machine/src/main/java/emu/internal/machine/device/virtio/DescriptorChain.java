package emu.internal.machine.device.virtio;

import emu.internal.mmu.DmaMemory;
import java.util.ArrayDeque;

/**
 * One request's buffers, as a stream to read followed by a stream to write. Where the driver
 * divided them into descriptors means nothing.
 */
final class DescriptorChain {
  private record Buffer(long address, long length) {}

  private final DmaMemory memory;
  private final int head;
  private final ArrayDeque<Buffer> readable = new ArrayDeque<>();
  private final ArrayDeque<Buffer> writable = new ArrayDeque<>();
  private long bytesWritten;

  DescriptorChain(DmaMemory memory, int head) {
    this.memory = memory;
    this.head = head;
  }

  /** Appends a buffer that is in RAM and not empty. */
  void add(long address, long length, boolean deviceWrites) throws MalformedQueueException {
    if (!deviceWrites && !writable.isEmpty()) {
      throw new MalformedQueueException("a buffer for it to read follows one for it to write");
    }
    (deviceWrites ? writable : readable).add(new Buffer(address, length));
  }

  int head() {
    return head;
  }

  long bytesWritten() {
    return bytesWritten;
  }

  long leftToRead() {
    return total(readable);
  }

  long leftToWrite() {
    return total(writable);
  }

  void read(byte[] into, int length) {
    for (int done = 0; done < length; ) {
      Buffer piece = take(readable, length - done);
      memory.read(piece.address(), into, done, (int) piece.length());
      done += (int) piece.length();
    }
  }

  void write(byte[] from, int length) {
    for (int done = 0; done < length; ) {
      Buffer piece = take(writable, length - done);
      memory.write(piece.address(), from, done, (int) piece.length());
      done += (int) piece.length();
    }
    bytesWritten += length;
  }

  /** Writes the chain's very last byte, however much is left before it. */
  void writeLast(byte b) {
    Buffer last = writable.getLast();
    memory.write(last.address() + last.length() - 1, new byte[] {b}, 0, 1);
    // The driver trusts this many bytes from the start, so the count must not skip a gap.
    bytesWritten += leftToWrite() == 1 ? 1 : 0;
  }

  /** Removes up to {@code limit} adjacent bytes from the front of a stream. */
  private static Buffer take(ArrayDeque<Buffer> stream, int limit) {
    Buffer first = stream.removeFirst();
    if (first.length() <= limit) {
      return first;
    }
    stream.addFirst(new Buffer(first.address() + limit, first.length() - limit));
    return new Buffer(first.address(), limit);
  }

  private static long total(ArrayDeque<Buffer> stream) {
    long total = 0;
    for (Buffer buffer : stream) {
      total += buffer.length();
    }
    return total;
  }
}
