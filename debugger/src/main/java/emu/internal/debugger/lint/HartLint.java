package emu.internal.debugger.lint;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.debugger.lint.Findings.Rule;
import emu.internal.debugger.trace.Translations;
import emu.internal.debugger.trace.Translations.Use;
import emu.internal.mmu.Access;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Walk;
import org.jspecify.annotations.Nullable;

/** Holds one hart to the rules that the emulator itself waives. */
final class HartLint implements Translations.Observer {
  private static final long RESERVED_IN_POINTER = Pte.ACCESSED | Pte.DIRTY | Pte.USER;

  private final Hart hart;
  private final Ram ram;
  private final Findings findings;
  private final Writes writes;
  private final StrictTlb tlb = new StrictTlb();
  private @Nullable Site satpWrite;

  /** Stores that carry a lower number came before this hart's last {@code fence.i}. */
  private long codeFence;

  HartLint(Hart hart, Findings findings, Writes writes) {
    this.hart = hart;
    this.ram = hart.mmu.bus.ram;
    this.findings = findings;
    this.writes = writes;
  }

  @Override
  public void writingSatp(long value) {
    if (Satp.isSupported(value)) {
      satpWrite = Site.of(hart);
      return;
    }
    findings.add(
        Rule.IGNORED_SATP,
        Site.of(hart),
        () ->
            ("The value "
                    + hex(value)
                    + " has mode "
                    + Satp.mode(value)
                    + ", so the whole write is")
                + " ignored and the old page table stays in use. Write (8UL << 60) | (root >> 12),"
                + " where root is the table's physical address, in 64-bit arithmetic.");
  }

  /** The hart is running on from a page that is no longer mapped. */
  void ranUnmapped() {
    findings.add(
        Rule.UNMAPPED_PC,
        satpWrite,
        () ->
            ("The new page table does not map the next instruction, at " + hex(hart.pc) + ", nor")
                + " the trap vector, so hardware would fault for ever. Map this page at its physical"
                + " address too until after the jump, or first point stvec at the virtual address"
                + " to go on from.");
  }

  @Override
  public void fencing(Instruction fence) {
    if (fence.op == Op.FENCE_I) {
      fenceCode();
    } else {
      long[] x = hart.registers;
      tlb.fence(fence.rs1 == 0 ? null : x[fence.rs1], fence.rs2 == 0 ? null : x[fence.rs2]);
    }
  }

  void fenceCode() {
    codeFence = writes.fence();
  }

  void fenceTranslations() {
    tlb.fence(null, null);
  }

  @Override
  public void translated(Use use) {
    if (use.regime().isPaged()) {
      checkEntries(use);
      StrictTlb.Entry stale = tlb.use(use);
      if (stale != null) {
        reportStale(use, stale);
      }
    }
    long physical = use.walk().physical();
    if (use.walk().fault() != null || !ram.contains(physical, use.size())) {
      return;
    }
    if (use.access() == Access.STORE) {
      writes.add(hart, physical, use.size());
    } else if (use.access() == Access.FETCH) {
      for (int offset = 0; offset < use.size(); offset += 2) {
        checkCode(use, writes.at(physical + offset));
      }
    }
  }

  private void checkCode(Use use, Writes.@Nullable Writer writer) {
    if (writer != null && writer.fences() >= codeFence) {
      findings.add(
          Rule.CODE_WITHOUT_FENCE,
          writer.site(),
          () ->
              ("That code then ran, at "
                      + findings.places.address(use.pc(), use.regime().privilege()))
                  + ". Hardware may fetch the old bytes. Run"
                  + " fence.i after writing code, on each hart that will run it.");
    }
  }

  private void checkEntries(Use use) {
    Walk walk = use.walk();
    for (int level = Walk.LEVELS - 1; level >= walk.lastLevel(); level--) {
      long pte = walk.entry(level);
      String problem = (pte & Pte.VALID) == 0 ? null : reservedIn(pte);
      if (problem != null) {
        long at = walk.entryAddress(level);
        int where = level;
        findings.add(
            Rule.RESERVED_BITS,
            writes.siteAt(at),
            () ->
                ("The level-" + where + " entry for " + hex(use.address()) + ", at " + hex(at))
                    + (", is " + hex(pte) + " (" + Pte.flags(pte) + "). " + problem));
      }
    }
  }

  private static @Nullable String reservedIn(long pte) {
    if ((pte & Pte.RESERVED) != 0) {
      return "Bits 63-54 must be zero. Make the entry from a physical address, not a virtual one.";
    } else if ((pte & (Pte.READ | Pte.WRITE)) == Pte.WRITE) {
      return "W without R is reserved. Set R too.";
    } else if (!Pte.isLeaf(pte) && (pte & RESERVED_IN_POINTER) != 0) {
      return "It points to a table, where D, A and U are reserved, and newer hardware faults on"
          + " them. Set only V.";
    }
    return null;
  }

  private void reportStale(Use use, StrictTlb.Entry stale) {
    if (stale.satp() != use.regime().satp()) {
      findings.add(
          Rule.SATP_WITHOUT_FENCE,
          satpWrite,
          () -> change(use, stale) + " Writing satp flushes nothing: run sfence.vma after it.");
      return;
    }
    // The highest entry that changed is the one to blame.
    Walk old = stale.walk();
    int level = Walk.LEVELS - 1;
    while (level > old.lastLevel()
        && ram.read(old.entryAddress(level), Pte.SIZE) == old.entry(level)) {
      level--;
    }
    findings.add(
        Rule.PTE_WITHOUT_FENCE,
        writes.siteAt(old.entryAddress(level)),
        () -> change(use, stale) + " Run sfence.vma after the change, on each hart that used it.");
  }

  private String change(Use use, StrictTlb.Entry stale) {
    Walk walk = use.walk();
    long pte = walk.lastLevel() == Walk.LEVELS ? 0 : walk.entry(walk.lastLevel());
    String now =
        (pte & Pte.VALID) == 0 || !Pte.isLeaf(pte)
            ? "nothing"
            : hex(walk.physical()) + " (" + Pte.flags(pte) + ")";
    return (hex(use.address()) + " was then used " + user(use) + ". It now maps to " + now)
        + (", but a TLB may still hold " + hex(stale.physical(use.address())))
        + (" (" + Pte.flags(stale.pte()) + ").");
  }

  private String user(Use use) {
    return findings.places.source(use.pc(), use.regime().privilege());
  }
}
