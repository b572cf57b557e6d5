package emu.internal.machine.board;

import emu.internal.core.Hart;
import emu.internal.mmu.DmaMemory;
import emu.internal.mmu.Ram;
import java.util.List;

/** RAM for devices. A device's write must fail any SC that is waiting on those bytes. */
record DeviceMemory(Ram ram, List<Hart> harts) implements DmaMemory {
  @Override
  public boolean contains(long address, long length) {
    return ram.contains(address, length);
  }

  @Override
  public void read(long address, byte[] into, int offset, int length) {
    ram.read(address, into, offset, length);
  }

  @Override
  public void write(long address, byte[] from, int offset, int length) {
    for (Hart hart : harts) {
      if (hart.reservation > address - Long.BYTES && hart.reservation < address + length) {
        hart.reservation = Hart.NO_RESERVATION;
      }
    }
    ram.write(address, from, offset, length);
  }
}
