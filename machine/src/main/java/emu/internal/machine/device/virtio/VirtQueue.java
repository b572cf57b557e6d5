package emu.internal.machine.device.virtio;

import emu.internal.mmu.DmaMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A view of a split virtqueue in guest RAM (virtio 1.1, section 2.6). Nothing in it is trusted.
 * Ring positions count from 0 to 0xffff and wrap.
 */
final class VirtQueue {
  static final int MAX_SIZE = 1024;

  private static final int DESCRIPTOR_BYTES = 16;
  private static final int DESCRIPTOR_NEXT = 1;
  private static final int DESCRIPTOR_WRITE = 2;
  private static final int DESCRIPTOR_INDIRECT = 4;

  // Both rings start with 16 bits of flags and a 16-bit position.
  private static final int RING_POSITION = 2;
  private static final int RING_ENTRIES = 4;
  private static final int AVAILABLE_ENTRY_BYTES = 2;
  private static final int USED_ENTRY_BYTES = 8;
  private static final int AVAILABLE_NO_INTERRUPT = 1;

  private final DmaMemory memory;
  private final int size;
  private final long descriptors;
  private final long available;
  private final long used;
  private final byte[] bytes = new byte[DESCRIPTOR_BYTES];
  private final ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);

  VirtQueue(DmaMemory memory, int size, long descriptors, long available, long used)
      throws MalformedQueueException {
    this.memory = memory;
    this.size = size;
    this.descriptors = descriptors;
    this.available = available;
    this.used = used;
    if (size < 1 || size > MAX_SIZE) {
      throw new MalformedQueueException("the queue size is not from 1 to " + MAX_SIZE);
    }
    requireRam("the descriptor table", descriptors, (long) size * DESCRIPTOR_BYTES);
    requireRam("the available ring", available, RING_ENTRIES + (long) size * AVAILABLE_ENTRY_BYTES);
    requireRam("the used ring", used, RING_ENTRIES + (long) size * USED_ENTRY_BYTES);
  }

  /** The legacy layout, in which the three parts follow one another. */
  static VirtQueue contiguous(DmaMemory memory, int size, long start, long align)
      throws MalformedQueueException {
    if (Long.bitCount(align) != 1) {
      throw new MalformedQueueException("the queue alignment is not a power of two");
    }
    long available = start + (long) size * DESCRIPTOR_BYTES;
    long end = available + RING_ENTRIES + (size + 1L) * AVAILABLE_ENTRY_BYTES; // With used_event.
    return new VirtQueue(memory, size, start, available, (end + align - 1) & -align);
  }

  /** How many requests the driver has offered from this position on. */
  int waiting(int position) throws MalformedQueueException {
    int count = (readShort(available + RING_POSITION) - position) & 0xffff;
    if (count > size) {
      throw new MalformedQueueException(
          "the available index ran ahead by more than the queue size");
    }
    return count;
  }

  boolean wantsInterrupt() {
    return (readShort(available) & AVAILABLE_NO_INTERRUPT) == 0;
  }

  /** Follows the chain that the driver offered at this position. */
  DescriptorChain chainAt(int position) throws MalformedQueueException {
    int head =
        readShort(available + RING_ENTRIES + (long) (position % size) * AVAILABLE_ENTRY_BYTES);
    DescriptorChain chain = new DescriptorChain(memory, head);
    long table = descriptors;
    long tableSize = size;
    boolean indirect = false;
    int index = head;
    for (int steps = 0; steps <= MAX_SIZE; steps++) {
      if (index >= tableSize) {
        throw new MalformedQueueException("descriptor " + index + " is beyond its table");
      }
      memory.read(table + (long) index * DESCRIPTOR_BYTES, bytes, 0, DESCRIPTOR_BYTES);
      long address = fields.getLong(0);
      long length = Integer.toUnsignedLong(fields.getInt(8));
      int flags = fields.getChar(12);
      index = fields.getChar(14);
      requireRam("a buffer", address, length);
      if ((flags & DESCRIPTOR_INDIRECT) != 0) {
        if (indirect || length % DESCRIPTOR_BYTES != 0) {
          throw new MalformedQueueException("an indirect table is nested or has a partial entry");
        }
        indirect = true;
        table = address;
        tableSize = length / DESCRIPTOR_BYTES;
        index = 0;
      } else {
        chain.add(address, length, (flags & DESCRIPTOR_WRITE) != 0);
        if ((flags & DESCRIPTOR_NEXT) == 0) {
          return chain;
        }
      }
    }
    throw new MalformedQueueException("a descriptor chain loops or is too long");
  }

  /** Hands a chain back in the used ring, and returns the next position. */
  int finish(int position, DescriptorChain chain) {
    fields.putInt(0, chain.head()).putInt(4, (int) chain.bytesWritten());
    long entry = used + RING_ENTRIES + (long) (position % size) * USED_ENTRY_BYTES;
    memory.write(entry, bytes, 0, USED_ENTRY_BYTES);
    int next = (position + 1) & 0xffff;
    fields.putChar(0, (char) next);
    memory.write(used + RING_POSITION, bytes, 0, 2);
    return next;
  }

  private int readShort(long address) {
    memory.read(address, bytes, 0, 2);
    return fields.getChar(0);
  }

  private void requireRam(String what, long address, long length) throws MalformedQueueException {
    if (length == 0) {
      throw new MalformedQueueException(what + " has length 0");
    }
    if (!memory.contains(address, length)) {
      throw new MalformedQueueException(
          what
              + " at 0x"
              + Long.toHexString(address)
              + " is not in RAM (the device needs physical addresses)");
    }
  }
}
