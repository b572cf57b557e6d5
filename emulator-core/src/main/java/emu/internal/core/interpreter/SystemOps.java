package emu.internal.core.interpreter;

import emu.internal.core.Firmware;
import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.CsrFile;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.trap.Cause;
import emu.internal.mmu.Privilege;

/** The CSR instructions and the privileged ones. */
final class SystemOps {
  private SystemOps() {}

  static void accessCsr(Hart hart, Instruction insn) {
    CsrFile csrs = hart.csrs;
    int number = insn.imm;
    if (!csrs.permits(number, insn.writesCsr())) {
      throw SlowPath.illegal(insn);
    }
    long old = csrs.read(number);
    long start = old;
    if (number == Csr.MIP.number || number == Csr.SIP.number) {
      hart.interruptChecks++;
      start = hart.interrupts.writtenPending();
    } else if (number >= Csr.MCYCLE.number && number <= Csr.INSTRET.number) {
      hart.outsideEvents++;
    }
    if (insn.writesCsr()) {
      long operand = insn.op.format == Format.CSR ? hart.registers[insn.rs1] : insn.csrImmediate();
      long value =
          switch (insn.op) {
            case CSRRS, CSRRSI -> start | operand;
            case CSRRC, CSRRCI -> start & ~operand;
            default -> operand;
          };
      if (number == Csr.SATP.number) {
        PagingSwitch.writeSatp(hart, value);
      } else {
        csrs.write(number, value);
      }
    }
    hart.registers[insn.rd] = old;
  }

  /** Runs a privileged instruction, and sets the pc. */
  static void perform(Hart hart, Instruction insn) {
    switch (insn.op) {
      case ECALL -> environmentCall(hart, insn);
      case EBREAK -> enterHandler(hart, Cause.BREAKPOINT, hart.pc);
      case MRET -> {
        if (hart.privilege != Privilege.MACHINE) {
          throw SlowPath.illegal(insn);
        }
        hart.traps.returnFromMachine();
      }
      case SRET -> {
        requireSupervisor(hart, insn, Status.TSR);
        hart.traps.returnFromSupervisor();
      }
      case WFI -> {
        requireSupervisor(hart, insn, Status.TW);
        hart.pc += insn.length;
        if (!hart.interrupts.anyPendingAndEnabled()) {
          hart.suspend(Hart.State.WAITING);
        }
      }
      case SFENCE_VMA -> {
        // The TLB is coherent, so there is nothing to flush.
        requireSupervisor(hart, insn, Status.TVM);
        hart.pc += insn.length;
      }
      default -> throw SlowPath.illegal(insn);
    }
  }

  private static void environmentCall(Hart hart, Instruction insn) {
    Firmware firmware = hart.firmware;
    if (firmware == null || hart.privilege != Privilege.SUPERVISOR) {
      enterHandler(hart, Cause.ECALL + hart.privilege, 0);
      return;
    }
    for (HartListener listener : hart.listeners()) {
      listener.firmwareCalled(hart);
    }
    hart.pc += insn.length;
    hart.reservation = Hart.NO_RESERVATION;
    firmware.call(hart);
    for (HartListener listener : hart.listeners()) {
      listener.firmwareReturned(hart);
    }
  }

  /** System calls are too frequent to pay for a Java exception. */
  private static void enterHandler(Hart hart, int cause, long value) {
    hart.traps.take(cause, value);
    hart.unretired++;
  }

  /** M-mode may always, U-mode never, and S-mode unless the given bit of mstatus forbids it. */
  private static void requireSupervisor(Hart hart, Instruction insn, long forbidding) {
    if (hart.privilege == Privilege.USER
        || (hart.privilege == Privilege.SUPERVISOR && (hart.csrs.status & forbidding) != 0)) {
      throw SlowPath.illegal(insn);
    }
  }
}
