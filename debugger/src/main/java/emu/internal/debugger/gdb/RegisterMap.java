package emu.internal.debugger.gdb;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Privilege;
import java.util.Set;

/** The registers as GDB numbers them, and the target description that tells it so. */
final class RegisterMap {
  /** x0 to x31 come first. They and the pc make up the {@code g} packet. */
  static final int PC = 32;

  private static final int F0 = 33;
  private static final int FIRST_CSR = 65;
  private static final int PRIVILEGE = FIRST_CSR + Csr.NUMBERS;

  /** Families that always read as zero, and would only lengthen {@code info all-registers}. */
  private static final Set<Csr> HIDDEN =
      Set.of(Csr.MHPMEVENT, Csr.MHPMCOUNTER, Csr.HPMCOUNTER, Csr.TSELECT, Csr.TDATA);

  private RegisterMap() {}

  static boolean exists(long number) {
    if (number < FIRST_CSR || number >= PRIVILEGE) {
      return number >= 0 && number <= PRIVILEGE;
    }
    Csr csr = Csr.find((int) number - FIRST_CSR);
    return csr != null && !HIDDEN.contains(csr);
  }

  /** In bytes. */
  static int size(int number) {
    return isFloatCsr(number) ? Integer.BYTES : Long.BYTES;
  }

  private static boolean isFloatCsr(int number) {
    return number > FIRST_CSR && number <= FIRST_CSR + Csr.FCSR.number;
  }

  static long read(Hart hart, int number) {
    if (number == PC) {
      return hart.pc;
    }
    if (number < FIRST_CSR) {
      return hart.registers[index(number)];
    }
    return number == PRIVILEGE ? hart.privilege : hart.csrs.read(number - FIRST_CSR);
  }

  /** False if the register cannot take the value. A CSR keeps the bits that it must. */
  static boolean write(Hart hart, int number, long value) {
    if (number == PC) {
      return jump(hart, value);
    }
    if (number == PRIVILEGE) {
      if (value != Privilege.USER && value != Privilege.SUPERVISOR && value != Privilege.MACHINE) {
        return false;
      }
      hart.privilege = (int) value;
      hart.modeChanged();
    } else if (number == 0 || (number >= FIRST_CSR && Csr.isReadOnly(number - FIRST_CSR))) {
      return false;
    } else if (number < FIRST_CSR) {
      hart.registers[index(number)] = value;
    } else {
      hart.csrs.write(number - FIRST_CSR, value);
    }
    return true;
  }

  private static boolean jump(Hart hart, long pc) {
    if ((pc & 1) != 0) {
      return false;
    }
    if ((pc ^ hart.pc) >>> Frame.SHIFT != 0) {
      hart.stalePage = Hart.NO_STALE_PAGE;
    }
    hart.pc = pc;
    if (hart.state != Hart.State.STOPPED) {
      hart.state = Hart.State.RUNNING;
    }
    hart.reviewAttention();
    return true;
  }

  private static int index(int number) {
    return number < PC ? number : Registers.F0 + number - F0;
  }

  /**
   * The target description. Saying that there is no operating system matters: a GDB that assumes
   * Linux steps by planting a breakpoint after the instruction, and so loses every trap and return.
   */
  static String description() {
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\"?>");
    xml.append("<!DOCTYPE target SYSTEM \"gdb-target.dtd\"><target version=\"1.0\">");
    xml.append("<architecture>riscv:rv64</architecture><osabi>none</osabi>");
    feature(xml, "cpu", 0, PC);
    feature(xml, "fpu", F0, FIRST_CSR + Csr.FCSR.number);
    feature(xml, "csr", FIRST_CSR + Csr.FCSR.number + 1, PRIVILEGE - 1);
    feature(xml, "virtual", PRIVILEGE, PRIVILEGE);
    return xml.append("</target>").toString();
  }

  private static void feature(StringBuilder xml, String name, int first, int last) {
    xml.append("<feature name=\"org.gnu.gdb.riscv.").append(name).append("\">");
    for (int number = first; number <= last; number++) {
      if (exists(number)) {
        xml.append("<reg name=\"").append(name(number));
        xml.append("\" bitsize=\"").append(size(number) * Byte.SIZE);
        xml.append("\" regnum=\"").append(number);
        xml.append("\" type=\"").append(type(number));
        // After calling a guest function, GDB must not put back the time and the like.
        xml.append(number < FIRST_CSR || isFloatCsr(number) ? "\"/>" : "\" save-restore=\"no\"/>");
      }
    }
    xml.append("</feature>");
  }

  private static String name(int number) {
    if (number < FIRST_CSR) {
      return number == PC ? "pc" : Registers.name(index(number));
    }
    return number == PRIVILEGE ? "priv" : Csr.nameOf(number - FIRST_CSR);
  }

  private static String type(int number) {
    if (number == PC || number == Registers.RA) {
      return "code_ptr";
    }
    if (number >= Registers.SP && number <= Registers.TP) {
      return "data_ptr";
    }
    return number >= F0 && number < FIRST_CSR ? "ieee_double" : "int";
  }
}
