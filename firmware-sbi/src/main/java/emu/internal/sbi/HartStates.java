package emu.internal.sbi;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Registers;
import emu.internal.mmu.Privilege;

/** The HSM extension: starting, stopping and suspending harts. */
final class HartStates implements Extension {
  private static final int START = 0;
  private static final int STOP = 1;
  private static final int GET_STATUS = 2;
  private static final int SUSPEND = 3;

  private static final int STATUS_STARTED = 0;
  private static final int STATUS_STOPPED = 1;
  private static final int STATUS_SUSPENDED = 4;

  private static final int RETENTIVE = 0;
  private static final int NON_RETENTIVE = 0x80000000;

  @Override
  public long serve(Call call) {
    long function = call.function();
    if (function == STOP) {
      call.hart.suspend(Hart.State.STOPPED);
      return SUCCESS;
    }
    if (function == SUSPEND) {
      return suspend(call);
    }
    if (function != START && function != GET_STATUS) {
      return NOT_SUPPORTED;
    }
    Hart target = call.hart(call.argument(0));
    if (target == null) {
      return INVALID_PARAMETER;
    }
    if (function == START) {
      return start(call, target);
    }
    return call.succeed(
        switch (target.state) {
          case STOPPED -> STATUS_STOPPED;
          case SUSPENDED -> STATUS_SUSPENDED;
          default -> STATUS_STARTED;
        });
  }

  private static long start(Call call, Hart target) {
    if (target.state != Hart.State.STOPPED) {
      return ALREADY_AVAILABLE;
    }
    if (!isEntryPoint(call)) {
      return INVALID_ADDRESS;
    }
    BootStub.applySettings(target);
    target.csrs.set(Csr.STVEC, call.argument(1) & ~3);
    enter(target, call.argument(1), call.argument(2));
    target.state = Hart.State.RUNNING;
    call.hart.outsideEvents++;
    return SUCCESS;
  }

  private static long suspend(Call call) {
    int type = (int) call.argument(0);
    if (type == NON_RETENTIVE) {
      if (!isEntryPoint(call)) {
        return INVALID_ADDRESS;
      }
      enter(call.hart, call.argument(1), call.argument(2));
      call.neverReturns = true;
    } else if (type != RETENTIVE) {
      return INVALID_PARAMETER;
    }
    call.hart.suspend(Hart.State.SUSPENDED);
    return SUCCESS;
  }

  private static boolean isEntryPoint(Call call) {
    return (call.argument(1) & 1) == 0 && call.hart.mmu.bus.isMemory(call.argument(1), 2);
  }

  private static void enter(Hart hart, long address, long opaque) {
    hart.pc = address;
    hart.privilege = Privilege.SUPERVISOR;
    hart.registers[Registers.A0] = hart.id;
    hart.registers[Registers.A1] = opaque;
    hart.csrs.set(Csr.SATP, 0);
    hart.csrs.status &= ~Status.SIE;
    hart.modeChanged();
  }
}
