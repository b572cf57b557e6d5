package emu.internal.mmu;

/** A small RAM with one table at each level, which together cover the first 2 MiB of addresses. */
final class Tables {
  static final long BASE = 0x80000000L;
  static final long ROOT = BASE;
  static final long MIDDLE = BASE + 0x1000;
  static final long LEAVES = BASE + 0x2000;
  static final long DATA = BASE + 0x10000;
  static final long SATP = satp(ROOT);
  static final int READ_WRITE = Pte.VALID | Pte.READ | Pte.WRITE;

  final Ram ram = new Ram(BASE, 4 << 20);

  Tables() {
    set(ROOT, 0, MIDDLE, Pte.VALID);
    set(MIDDLE, 0, LEAVES, Pte.VALID);
  }

  static long satp(long root) {
    return (long) Satp.SV39 << 60 | root >> Frame.SHIFT;
  }

  void set(long table, int index, long target, long flags) {
    ram.write(table + (long) index * Pte.SIZE, Pte.SIZE, target >> 2 | flags);
  }
}
