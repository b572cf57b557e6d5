package emu.internal.grader.alloc.check;

import emu.internal.grader.alloc.model.Call;

/**
 * An allocation that has not been freed.
 *
 * @param pointer what the allocator returned
 * @param size what was asked for, in pages or bytes
 * @param address physical
 */
record Block(int id, long pointer, long size, long address, long bytes) {
  long end() {
    return address + bytes;
  }

  String name() {
    return Call.name(id);
  }
}
