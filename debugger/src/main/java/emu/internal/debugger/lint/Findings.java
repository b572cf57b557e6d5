package emu.internal.debugger.lint;

import emu.internal.debugger.crash.Places;
import emu.internal.debugger.crash.Report;
import emu.internal.loader.Symbol;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Words findings, and lets each through once for each place. */
final class Findings {
  /** What hardware would punish. */
  enum Rule {
    UNMAPPED_PC("the pc is unmapped after the satp write"),
    SATP_WITHOUT_FENCE("no sfence.vma follows the satp write"),
    PTE_WITHOUT_FENCE("no sfence.vma follows the page-table change"),
    CODE_WITHOUT_FENCE("no fence.i follows the code written"),
    IGNORED_SATP("an unsupported mode voids the satp write"),
    RESERVED_BITS("reserved bits are set in a page-table entry written");

    private final String title;

    Rule(String title) {
      this.title = title;
    }
  }

  private record Place(Rule rule, long pc, long caller) {}

  private record Occurrence(Rule rule, @Nullable Site site) {}

  final Places places;
  private final Consumer<String> sink;
  private final Set<Place> reported = new HashSet<>();

  /** A finding may recur at every instruction, too often to look up symbols each time. */
  private final Set<Occurrence> seen = new HashSet<>();

  Findings(Machine machine, Consumer<String> sink) {
    this.places = new Places(machine);
    this.sink = sink;
  }

  /** The site is null if no instruction is to blame: the image held it, or a device wrote it. */
  void add(Rule rule, @Nullable Site site, Supplier<String> explanation) {
    if (!seen.add(new Occurrence(rule, site))) {
      return;
    }
    long caller = site == null ? 0 : caller(site);
    if (!reported.add(new Place(rule, site == null ? 0 : site.pc(), caller))) {
      return;
    }
    String where =
        site == null ? "by the image or a device" : places.source(site.pc(), site.privilege());
    if (site != null && caller != 0) {
      where += ", called " + places.source(caller - 1, site.privilege());
    }
    sink.accept("lint: " + rule.title + " " + where + "\n" + Report.wrapped(explanation.get()));
  }

  /** For memcpy and its kin, the mistake is the caller's. They call nothing, so ra is intact. */
  private long caller(Site site) {
    Symbol function = site.privilege() == Privilege.USER ? null : places.functionAt(site.pc());
    boolean copies = function != null && function.name().matches("_*mem(cpy|move|set)");
    return copies ? site.returnAddress() : 0;
  }
}
