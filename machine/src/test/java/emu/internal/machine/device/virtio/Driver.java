package emu.internal.machine.device.virtio;

import emu.internal.mmu.DmaMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A guest's RAM and disk driver. Numbers are the specification's, not the device's constants. */
final class Driver implements DmaMemory {
  static final long BASE = 0x180000000L;
  static final int QUEUE_SIZE = 16;

  // Offsets in RAM. The rings lie where the legacy layout puts them.
  static final int AVAILABLE = QUEUE_SIZE * 16;
  static final int USED = 0x1000;
  static final int HEADERS = 0x2000;
  static final int STATUSES = 0x2800;
  static final int TABLE = 0x3000;
  static final int DATA = 0x4000;

  static final int NEXT = 1;
  static final int WRITE = 2;
  static final int INDIRECT = 4;

  static final int IN = 0;
  static final int OUT = 1;

  final ByteBuffer ram = ByteBuffer.allocate(0x40000).order(ByteOrder.LITTLE_ENDIAN);
  final VirtioMmio device;
  boolean interrupted;
  private final boolean legacy;

  Driver(boolean legacy, Disk disk) {
    this.legacy = legacy;
    device = new VirtioMmio(legacy, this, level -> interrupted = level, disk);
    set(0x28, 4096);
    initialize();
  }

  @Override
  public boolean contains(long address, long length) {
    return address >= BASE && length >= 0 && address - BASE <= ram.capacity() - length;
  }

  @Override
  public void read(long address, byte[] into, int offset, int length) {
    ram.get(Math.toIntExact(address - BASE), into, offset, length);
  }

  @Override
  public void write(long address, byte[] from, int offset, int length) {
    ram.put(Math.toIntExact(address - BASE), from, offset, length);
  }

  void initialize() {
    set(0x70, 0);
    ram.put(0, new byte[HEADERS]);
    set(0x70, 0xb);
    set(0x38, QUEUE_SIZE);
    if (legacy) {
      set(0x40, BASE >> 12);
    } else {
      int[] parts = {0, AVAILABLE, USED};
      for (int i = 0; i < parts.length; i++) {
        set(0x80 + 0x10 * i, BASE + parts[i]);
        set(0x84 + 0x10 * i, BASE >> 32);
      }
      set(0x44, 1);
    }
    set(0x70, 0xf);
  }

  long get(int register) {
    return device.read(register, 4);
  }

  void set(int register, long value) {
    device.write(register, 4, value);
  }

  void descriptor(int table, int index, long at, int length, int flags, int next) {
    int entry = table + 16 * index;
    ram.putLong(entry, BASE + at)
        .putInt(entry + 8, length)
        .putChar(entry + 12, (char) flags)
        .putChar(entry + 14, (char) next);
  }

  /** Builds a request in the descriptors from {@code head} on. */
  void build(int table, int head, int type, long sector, int data, int length) {
    int header = HEADERS + 16 * head;
    ram.putInt(header, type).putLong(header + 8, sector).put(STATUSES + head, (byte) -1);
    descriptor(table, head, header, 16, NEXT, length == 0 ? head + 2 : head + 1);
    descriptor(table, head + 1, data, length, type == OUT ? NEXT : NEXT | WRITE, head + 2);
    descriptor(table, head + 2, STATUSES + head, 1, WRITE, 0);
  }

  void offer(int head) {
    int position = ram.getChar(AVAILABLE + 2);
    ram.putChar(AVAILABLE + 4 + 2 * (position % QUEUE_SIZE), (char) head);
    ram.putChar(AVAILABLE + 2, (char) (position + 1));
  }

  void kick() {
    set(0x50, 0);
  }

  /** Submits the chain at descriptor 0, and returns its status. */
  int submit() {
    offer(0);
    kick();
    return ram.get(STATUSES);
  }

  int request(int type, long sector, int length) {
    build(0, 0, type, sector, DATA, length);
    return submit();
  }

  int usedPosition() {
    return ram.getChar(USED + 2);
  }
}
