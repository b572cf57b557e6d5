package emu.internal.mmu;

/** Memory-mapped registers. Offsets count from the device's base; sizes are 1, 2, 4 or 8 bytes. */
public interface Device {
  /** Returns the register's value, zero-extended. */
  long read(long offset, int size);

  /** Stores the low {@code size} bytes of {@code value}. */
  void write(long offset, int size, long value);

  /** Whether the device answers such an access. If it does not, the hart takes an access fault. */
  default boolean accepts(long offset, int size) {
    return true;
  }

  /**
   * Whether a read made now would consume a byte, claim an interrupt or clear a status. A loop that
   * makes only reads which change nothing can be treated as idle.
   */
  default boolean readChangesState(long offset) {
    return false;
  }
}
