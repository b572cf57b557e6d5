package emu.internal.machine.device.virtio;

import emu.internal.mmu.Device;

/** A virtio slot with nothing in it. It identifies itself, with device id 0, and ignores writes. */
public final class EmptyVirtioSlot implements Device {
  private final boolean legacy;
  private boolean probed;

  public EmptyVirtioSlot(boolean legacy) {
    this.legacy = legacy;
  }

  /** Whether the guest has looked for a device here: if it then dies, it may have needed a disk. */
  public boolean probed() {
    return probed;
  }

  @Override
  public long read(long offset, int size) {
    probed = true;
    return size == 4 ? MmioRegister.identify(offset, legacy) : 0;
  }

  @Override
  public void write(long offset, int size, long value) {}
}
