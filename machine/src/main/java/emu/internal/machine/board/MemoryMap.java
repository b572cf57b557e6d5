package emu.internal.machine.board;

/** Where things are on QEMU's {@code virt} board. The bus and the device tree both read this. */
public enum MemoryMap {
  BOOT_ROM(0x1000, 0xf000, 0),
  TEST_FINISHER(0x100000, 0x1000, 0),
  CLINT(0x2000000, 0x10000, 0),
  PLIC(0xc000000, 0x600000, 0),
  UART(0x10000000, 0x100, 10),
  /** The first of {@link #VIRTIO_SLOTS}; each later one has the next page and interrupt. */
  VIRTIO(0x10001000, 0x1000, 1);

  public static final int VIRTIO_SLOTS = 8;
  public static final long RAM_BASE = 0x80000000L;

  /** Where firmware enters the kernel. */
  public static final long KERNEL_BASE = 0x80200000L;

  /** Kernels read the device tree through their first 1 GiB mapping, so it stays low. */
  public static final long DEVICE_TREE = 0x82200000L;

  public final long base;
  public final long size;
  public final int interrupt;

  MemoryMap(long base, long size, int interrupt) {
    this.base = base;
    this.size = size;
    this.interrupt = interrupt;
  }
}
