package emu.internal.cli;

import emu.internal.debugger.trace.Trace.Kind;
import emu.internal.machine.SetupException;
import java.util.EnumSet;
import java.util.Set;

/** Reads what to trace, in our words or in QEMU's. */
final class TraceKinds {
  private TraceKinds() {}

  static Set<Kind> parse(String list) throws SetupException {
    Set<Kind> chosen = EnumSet.noneOf(Kind.class);
    for (String name : list.split(",", -1)) {
      chosen.add(
          switch (name) {
            case "traps" -> Kind.TRAPS;
            case "sbi" -> Kind.SBI;
            case "mmu" -> Kind.MMU;
            case "calls" -> Kind.CALLS;
            case "insns" -> Kind.INSNS;
            default ->
                throw new SetupException(
                    "--trace has no '" + name + "'; choose from traps,sbi,mmu,calls,insns");
          });
    }
    return chosen;
  }

  static Set<Kind> parseQemu(String items) throws SetupException {
    Set<Kind> chosen = EnumSet.noneOf(Kind.class);
    for (String item : items.split(",", -1)) {
      switch (item) {
        // On QEMU, a call to the firmware is a trap like any other.
        case "int" -> chosen.addAll(EnumSet.of(Kind.TRAPS, Kind.SBI));
        case "in_asm" -> chosen.add(Kind.NEW_INSNS);
        case "mmu" -> chosen.add(Kind.MMU);
        case "guest_errors", "unimp" -> chosen.add(Kind.ERRORS);
        default ->
            throw new SetupException(
                "-d '" + item + "' is not supported; choose from int,in_asm,mmu,guest_errors");
      }
    }
    return chosen;
  }
}
