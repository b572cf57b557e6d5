package emu.internal.debugger.monitor;

import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Pte;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Regime;
import emu.internal.mmu.Satp;
import emu.internal.mmu.Walk;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A page-table walk, told step by step. */
public final class WalkText {
  private WalkText() {}

  /** Walks the tables as they are now, changing nothing. The lines have no indent and no end. */
  public static List<String> lines(Ram ram, Regime regime, long address, Access access) {
    if (!regime.isPaged()) {
      String why =
          regime.privilege() == Privilege.MACHINE ? "M-mode ignores satp" : "satp's mode is Bare";
      return List.of(format("paging is off (%s), so 0x%x is a physical address", why, address));
    }
    Walk walk = PageWalker.walk(ram, regime, address, access);
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "0x%x = VPN[2] %d, VPN[1] %d, VPN[0] %d, offset 0x%x",
            address,
            Walk.index(address, 2),
            Walk.index(address, 1),
            Walk.index(address, 0),
            address & Frame.OFFSET_MASK));
    lines.add(
        format("satp 0x%x: Sv39, root table 0x%x", regime.satp(), Satp.rootTable(regime.satp())));
    for (int level = Walk.LEVELS - 1; level >= walk.lastLevel(); level--) {
      long pte = walk.entry(level);
      lines.add(
          format(
              "level %d: entry %3d at 0x%x = 0x%016x %s %s",
              level,
              Walk.index(address, level),
              walk.entryAddress(level),
              pte,
              Pte.flags(pte),
              meaning(pte, level)));
    }
    lines.add(outcome(walk, regime, access));
    return lines;
  }

  /** The size of the page that a leaf at this level maps. */
  static String pageSize(int level) {
    return level == 0 ? "4 KiB" : level == 1 ? "2 MiB" : "1 GiB";
  }

  private static String meaning(long pte, int level) {
    if ((pte & Pte.VALID) == 0) {
      return "not valid";
    }
    String target = Pte.isLeaf(pte) ? pageSize(level) + " page" : "table";
    return format("-> %s 0x%x", target, Pte.target(pte));
  }

  private static String outcome(Walk walk, Regime regime, Access access) {
    String attempt =
        format(
            "a %s in %c-mode",
            access.name().toLowerCase(Locale.ROOT), Privilege.letter(regime.privilege()));
    Walk.Fault fault = walk.fault();
    if (fault == null) {
      return format("%s reaches physical address 0x%x", attempt, walk.physical());
    }
    String kind = fault == Walk.Fault.TABLE_UNREACHABLE ? "an access fault" : "a page fault";
    return format("%s takes %s: %s", attempt, kind, fault.reason());
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
