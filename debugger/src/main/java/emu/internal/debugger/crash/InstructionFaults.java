package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.trap.Cause;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Symbol;
import emu.internal.mmu.Privilege;

/** Says why an instruction was illegal, or why it is a breakpoint. */
final class InstructionFaults {
  /** What {@code sfence.vma} replaced in version 1.10 of the privileged architecture. */
  private static final int SFENCE_VM = 0x10400073;

  private static final int RS1_FIELD = 31 << 15;
  private static final int VECTOR_OPCODE = 0x57;

  private InstructionFaults() {}

  static String explain(Fault fault, Instruction insn) {
    if (fault.trap.cause == Cause.BREAKPOINT) {
      return "If the source has no ebreak here, GCC put it there: it does so for __builtin_trap,"
          + " and on a path where it can prove that a null pointer is used.";
    } else if (insn.bits == 0) {
      return zeroes(fault);
    }
    String mode = "The hart is in " + Privilege.letter(fault.trap.privilege) + "-mode, and ";
    if (insn.op == Op.ILLEGAL) {
      return unknown(fault, insn);
    } else if (insn.op.format.isFloat) {
      return "Floating point is off (sstatus.FS is 0), or else the rounding mode is not valid.";
    }
    return switch (insn.op.format) {
      case CSR, CSR_IMMEDIATE -> csr(insn, fault.trap.privilege, mode);
      case SYSTEM, TLB_FENCE ->
          insn.op == Op.MRET
              ? mode + "mret needs M-mode. A supervisor's trap handler returns with sret."
              : mode
                  + insn.op.mnemonic()
                  + (fault.inKernel() ? " is forbidden by mstatus." : " needs S-mode.");
      default -> "This instruction is legal, so the code has changed since the fault.";
    };
  }

  private static String zeroes(Fault fault) {
    long entry = fault.machine.bootPlan.kernelEntry;
    if (fault.trap.pc != entry) {
      return "The hart jumped into zeroes, which are no instruction. " + fault.wildJump();
    }
    KernelImage kernel = fault.machine.kernel();
    String start = "Nothing is loaded at " + hex(entry) + ", where the kernel is entered: ";
    if (kernel == null || kernel.segments().isEmpty()) {
      return start + "no kernel was given.";
    }
    long loaded = kernel.segments().get(0).address();
    return loaded == entry
        ? start + "the image starts with zeroes. The linker script must put the entry code first."
        : start + "the image was loaded at " + hex(loaded) + ". Load it at the entry.";
  }

  private static String unknown(Fault fault, Instruction insn) {
    Symbol symbol = fault.inKernel() ? fault.places.symbolAt(fault.trap.pc) : null;
    if (symbol != null && !symbol.function()) {
      return "The hart is running data, in "
          + (Places.printable(symbol.name()) + ". " + fault.wildJump());
    } else if ((insn.bits & ~RS1_FIELD) == SFENCE_VM) {
      return "This is sfence.vm, which the architecture has dropped. Write sfence.vma.";
    }
    String kind = (insn.bits & 0x7f) == VECTOR_OPCODE ? "a vector instruction, and so " : "";
    return "This is "
        + kind
        + "not an instruction of this machine, which is RV64GC with Zba, Zbb and Zbs. Check the"
        + " compiler's -march, or whether the hart has run into data.";
  }

  private static String csr(Instruction insn, int privilege, String mode) {
    int number = insn.imm;
    String name = Csr.nameOf(number);
    int needed = Csr.privilegeOf(number);
    if (Csr.find(number) == null) {
      return "This machine has no CSR " + name + ".";
    } else if (privilege < needed) {
      String hint =
          privilege == Privilege.USER
              ? ""
              : " Under firmware, a kernel uses the S-mode CSRs and SBI calls.";
      return mode + name + " needs " + Privilege.letter(needed) + "-mode." + hint;
    } else if (insn.writesCsr() && Csr.isReadOnly(number)) {
      return "The CSR " + name + " is read-only.";
    }
    String control =
        number <= Csr.FCSR.number
            ? "sstatus.FS"
            : number == Csr.SATP.number
                ? "mstatus.TVM"
                : number == Csr.STIMECMP.number
                    ? "menvcfg.STCE and mcounteren"
                    : "mcounteren and scounteren";
    return mode + "its access to " + name + " is turned off; see " + control + ".";
  }
}
