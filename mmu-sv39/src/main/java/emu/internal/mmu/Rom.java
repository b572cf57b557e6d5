package emu.internal.mmu;

/** Read-only memory. Writes are ignored, and what lies past the contents reads as zero. */
public final class Rom implements Device {
  private final byte[] contents;

  public Rom(byte[] contents) {
    this.contents = contents.clone();
  }

  @Override
  public long read(long offset, int size) {
    long value = 0;
    for (int i = 0; i < size && offset + i < contents.length; i++) {
      value |= (contents[(int) offset + i] & 0xffL) << (i << 3);
    }
    return value;
  }

  @Override
  public void write(long offset, int size, long value) {}
}
