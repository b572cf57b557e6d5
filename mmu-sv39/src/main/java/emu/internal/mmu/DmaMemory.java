package emu.internal.mmu;

/** RAM as a device sees it, by physical address. Callers check {@link #contains} first. */
public interface DmaMemory {
  /** Whether all {@code length} bytes from {@code address} are RAM. */
  boolean contains(long address, long length);

  void read(long address, byte[] into, int offset, int length);

  void write(long address, byte[] from, int offset, int length);
}
