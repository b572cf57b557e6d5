package emu.internal.debugger.monitor;

import emu.internal.core.Hart;
import emu.internal.machine.Machine;
import emu.internal.mmu.Access;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Tlb;
import emu.internal.mmu.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** {@code info mem} and {@code info tlb}. */
final class MappingText {
  /** Tables that point to each other can spell out 2^27 pages. */
  private static final int MOST_TABLES = 40_000;

  private static final int MOST_RANGES = 4096;

  private final Ram ram;
  private final StringBuilder text = new StringBuilder();
  private int tables;
  private int ranges;

  // The range that is being extended.
  private long start;
  private long physicalStart;
  private long size;
  private String attributes = "";

  private MappingText(Ram ram, String lastHeading) {
    this.ram = ram;
    text.append("virtual          physical         size             ");
    text.append(lastHeading).append('\n');
  }

  /** Every mapping of a page table. Neighbours merge if their frames and flags run on too. */
  static String ranges(Ram ram, long satp) {
    if (Satp.mode(satp) != Satp.SV39) {
      return "paging is off (satp's mode is Bare)\n";
    }
    MappingText mappings = new MappingText(ram, "flags");
    mappings.visit(Satp.rootTable(satp), Walk.LEVELS - 1, 0);
    mappings.endRange();
    return mappings.text + (mappings.isFull() ? "(and more: use 'translate')\n" : "");
  }

  private boolean isFull() {
    return tables > MOST_TABLES || ranges > MOST_RANGES;
  }

  private void visit(long table, int level, long base) {
    tables++;
    for (int i = 0; i < Pte.PER_TABLE && ram.contains(table, Frame.SIZE) && !isFull(); i++) {
      long pte = ram.read(table + (long) i * Pte.SIZE, Pte.SIZE);
      // Bit 38 extends to the top.
      long address = (base + i * Walk.span(level)) << 25 >> 25;
      if ((pte & Pte.VALID) == 0) {
        continue;
      }
      if (Pte.isLeaf(pte)) {
        add(address, Pte.target(pte), Walk.span(level), Pte.flags(pte));
      } else if (level > 0) {
        visit(Pte.target(pte), level - 1, address);
      }
    }
  }

  private void add(long address, long physical, long span, String flags) {
    if (address != start + size || physical != physicalStart + size || !flags.equals(attributes)) {
      endRange();
      start = address;
      physicalStart = physical;
      attributes = flags;
    }
    size += span;
  }

  private void endRange() {
    if (size != 0) {
      ranges++;
      text.append(String.format("%016x %016x %016x ", start, physicalStart, size));
      text.append(attributes).append('\n');
    }
    size = 0;
  }

  /** The TLB's entries for the hart's loads and stores. */
  static String cached(Machine machine, Hart hart) {
    AddressSpace space = hart.mmu.dataSpace();
    if (!space.regime.isPaged()) {
      return "paging is off, so nothing is translated\n";
    }
    List<Tlb.Entry> entries = new ArrayList<>(machine.tlb.entries(space));
    entries.sort(Comparator.comparing(Tlb.Entry::virtualPage, Long::compareUnsigned));
    MappingText mappings = new MappingText(machine.ram, "flags    cached for");
    for (Tlb.Entry entry : entries) {
      Walk walk = PageWalker.walk(machine.ram, space.regime, entry.virtualPage(), Access.LOAD);
      String uses = !entry.store() ? " loads" : entry.load() ? " loads, stores" : " stores";
      String flags = Pte.flags(walk.entry(walk.lastLevel()));
      mappings.add(entry.virtualPage(), walk.physical(), Frame.SIZE, flags + uses);
    }
    mappings.endRange();
    return mappings
        .text
        .append(entries.size())
        .append(" entries of 4 KiB. This TLB follows the page table, so none is ever stale.\n")
        .toString();
  }
}
