package emu.internal.debugger.trace;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.Hart;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Walk;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes of {@code satp}, fences, walks that fail, and each page's translation when it is first
 * used after either of those or after changing: the misses of a TLB with room for everything.
 */
final class MmuTrace implements Translations.Observer {
  private record Page(long number, Access access) {}

  private final Trace trace;
  private final Hart hart;
  private final Map<Page, Long> shownEntries = new HashMap<>();

  /** A trap loop fails the same walk a thousand times in a row. */
  private Translations.@Nullable Use previous;

  MmuTrace(Trace trace, Hart hart) {
    this.trace = trace;
    this.hart = hart;
  }

  @Override
  public void translated(Translations.Use use) {
    boolean repeated =
        previous != null
            && previous.address() == use.address()
            && previous.access() == use.access();
    previous = use;
    int privilege = use.regime().privilege();
    if (repeated || !use.regime().isPaged() || !trace.scope.contains(use.pc(), privilege)) {
      return;
    }
    Walk walk = use.walk();
    if (walk.fault() == null) {
      Long entry = walk.entry(walk.lastLevel()) & ~(Pte.ACCESSED | Pte.DIRTY);
      Page page = new Page(use.address() >>> Frame.SHIFT, use.access());
      if (entry.equals(shownEntries.put(page, entry))) {
        return;
      }
    }
    trace.write(
        hart,
        privilege,
        "mmu",
        () ->
            use.access().name().toLowerCase(Locale.ROOT)
                + (" " + hex(use.address()) + outcome(walk))
                + (" at " + trace.places.name(use.pc(), privilege)));
  }

  private static String outcome(Walk walk) {
    Walk.Fault fault = walk.fault();
    int level = walk.lastLevel();
    String entry =
        level == Walk.LEVELS ? "" : " [level " + level + " " + Pte.flags(walk.entry(level)) + "]";
    return fault == null
        ? " -> " + hex(walk.physical()) + entry
        : " fails: " + fault.reason() + entry;
  }

  @Override
  public void writingSatp(long value) {
    shownEntries.clear();
    String meaning =
        switch (Satp.mode(value)) {
          case Satp.BARE -> "paging off";
          case Satp.SV39 -> "Sv39, root table " + hex(Satp.rootTable(value));
          default -> "ignored: there is no mode " + Satp.mode(value);
        };
    event("satp = " + hex(value) + " (" + meaning + ")");
  }

  @Override
  public void fencing(Instruction fence) {
    if (fence.op != Op.SFENCE_VMA) {
      return;
    }
    if (fence.rs1 == 0) {
      shownEntries.clear();
      event("sfence.vma");
      return;
    }
    long address = hart.registers[fence.rs1];
    for (Access access : Access.values()) {
      shownEntries.remove(new Page(address >>> Frame.SHIFT, access));
    }
    event("sfence.vma " + hex(address));
  }

  private void event(String text) {
    long pc = hart.pc;
    int privilege = hart.privilege;
    trace.event(hart, "mmu", () -> text + " at " + trace.places.name(pc, privilege));
  }
}
