package emu.internal.debugger.monitor;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.machine.Machine;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Satp;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** {@code info registers}. */
public final class RegisterText {
  private static final List<Csr> SHOWN =
      List.of(
          Csr.SSTATUS,
          Csr.SIE,
          Csr.SIP,
          Csr.STVEC,
          Csr.SEPC,
          Csr.SCAUSE,
          Csr.STVAL,
          Csr.SSCRATCH,
          Csr.SATP,
          Csr.MSTATUS,
          Csr.MIE,
          Csr.MIP,
          Csr.MIDELEG,
          Csr.MEDELEG,
          Csr.MTVEC,
          Csr.MEPC,
          Csr.MCAUSE,
          Csr.MTVAL,
          Csr.MSCRATCH,
          Csr.TIME);
  private static final List<String> FLOAT_STATES = List.of("off", "initial", "clean", "dirty");

  private RegisterText() {}

  /** Such as "hart 0, S-mode, waiting". */
  public static String summary(Hart hart) {
    String state = hart.state.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return "hart " + hart.id + ", " + Privilege.letter(hart.privilege) + "-mode, " + state;
  }

  static String of(Machine machine, Hart hart) {
    StringBuilder text = new StringBuilder(summary(hart));
    text.append(", after ").append(hart.retired()).append(" instructions\n");
    text.append("pc   ").append(Addresses.describe(machine, hart.pc)).append('\n');
    for (int i = 0; i < Registers.F0; i++) {
      text.append(String.format("%-4s %016x", Registers.name(i), hart.registers[i]));
      text.append(i % 4 == 3 ? "\n" : "  ");
    }
    for (Csr csr : SHOWN) {
      long value = hart.csrs.read(csr.number);
      String meaning = meaning(machine, csr, value);
      text.append(String.format("%-8s %016x  %s", Csr.nameOf(csr.number), value, meaning).strip());
      text.append('\n');
    }
    return text.toString();
  }

  private static String meaning(Machine machine, Csr csr, long value) {
    return switch (csr) {
      case SSTATUS -> supervisorStatus(value);
      case MSTATUS -> machineStatus(value);
      case SIE, SIP, MIE, MIP, MIDELEG -> interrupts(value);
      case SCAUSE, MCAUSE -> value == 0 ? "" : Cause.describe(value);
      case STVEC, MTVEC ->
          ((value & 1) == 0 ? "direct, " : "vectored, ") + Addresses.describe(machine, value & ~3);
      case SEPC, MEPC -> Addresses.describe(machine, value).replaceFirst("^\\S* ?", "");
      case SATP ->
          Satp.mode(value) == Satp.BARE
              ? "Bare"
              : "Sv39, ASID "
                  + (value >>> 44 & 0xffff)
                  + ", root table 0x"
                  + Long.toHexString(Satp.rootTable(value));
      default -> "";
    };
  }

  private static String supervisorStatus(long status) {
    return String.join(
        " ",
        bit("SIE", status, Status.SIE),
        bit("SPIE", status, Status.SPIE),
        (status & Status.SPP) != 0 ? "SPP=S" : "SPP=U",
        bit("SUM", status, Status.SUM),
        bit("MXR", status, Status.MXR),
        "FS=" + FLOAT_STATES.get((int) ((status & Status.FS) >> Status.FS_SHIFT)));
  }

  private static String machineStatus(long status) {
    return String.join(
        " ",
        bit("MIE", status, Status.MIE),
        bit("MPIE", status, Status.MPIE),
        "MPP=" + Privilege.letter(Status.previousMachinePrivilege(status)),
        bit("MPRV", status, Status.MPRV),
        bit("TVM", status, Status.TVM),
        bit("TW", status, Status.TW),
        bit("TSR", status, Status.TSR));
  }

  private static String bit(String name, long value, long mask) {
    return name + ((value & mask) != 0 ? "=1" : "=0");
  }

  /** Software, timer and external, each for S-mode and M-mode: SSI, MSI, STI and so on. */
  private static String interrupts(long bits) {
    List<String> names = new ArrayList<>();
    for (int bit = 1; bit < 12; bit += 2) {
      if ((bits >> bit & 1) != 0) {
        names.add(Privilege.letter(bit & 3) + "STE".substring(bit / 4, bit / 4 + 1) + "I");
      }
    }
    return String.join(" ", names);
  }
}
