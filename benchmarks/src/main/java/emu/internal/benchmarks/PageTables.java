package emu.internal.benchmarks;

import emu.internal.mmu.Frame;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Walk;

/** Builds an Sv39 address space of 4 KiB pages in guest RAM. */
final class PageTables {
  private static final int SATP_MODE_SHIFT = 60;
  private static final int PTE_PPN_SHIFT = 10;

  private final Ram ram;
  private final long root;
  private long lastTable;

  /** The tables take the pages from {@code root} upwards, which must hold zeros. */
  PageTables(Ram ram, long root) {
    this.ram = ram;
    this.root = root;
    this.lastTable = root;
  }

  static long satp(long root) {
    return (long) Satp.SV39 << SATP_MODE_SHIFT | root >>> Frame.SHIFT;
  }

  void map(long virtual, long physical, int permissions) {
    long table = root;
    for (int level = Walk.LEVELS - 1; level > 0; level--) {
      long entry = entryIn(table, virtual, level);
      if (ram.read(entry, Pte.SIZE) == 0) {
        lastTable += Frame.SIZE;
        write(entry, lastTable, 0);
      }
      table = Pte.target(ram.read(entry, Pte.SIZE));
    }
    write(entryIn(table, virtual, 0), physical, permissions | Pte.ACCESSED | Pte.DIRTY);
  }

  private static long entryIn(long table, long virtual, int level) {
    return table + (long) Walk.index(virtual, level) * Pte.SIZE;
  }

  private void write(long entry, long target, int flags) {
    ram.write(entry, Pte.SIZE, target >>> Frame.SHIFT << PTE_PPN_SHIFT | flags | Pte.VALID);
  }
}
