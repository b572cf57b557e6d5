package emu.internal.sbi;

import emu.internal.core.Hart;
import emu.internal.core.trap.Interrupts;

/** The SBI 0.1 calls, which ucore uses. Each has an extension id of its own. */
final class Legacy {
  private static final int SET_TIMER = 0;
  private static final int PUTCHAR = 1;
  private static final int GETCHAR = 2;
  private static final int CLEAR_IPI = 3;
  private static final int SEND_IPI = 4;
  private static final int SHUTDOWN = 8;

  private static final String[] NAMES = {
    "set_timer",
    "console_putchar",
    "console_getchar",
    "clear_ipi",
    "send_ipi",
    "remote_fence_i",
    "remote_sfence_vma",
    "remote_sfence_vma_asid",
    "shutdown"
  };

  private Legacy() {}

  static boolean has(long id) {
    return id >= 0 && id <= SHUTDOWN;
  }

  static String name(int id) {
    return NAMES[id];
  }

  static long serve(int id, Call call) {
    switch (id) {
      case SET_TIMER -> call.hart.interrupts.setSupervisorDeadline(call.argument(0));
      case PUTCHAR -> DebugConsole.print(call.platform, (int) call.argument(0) & 0xff);
      case GETCHAR -> {
        return call.platform.pollByte(call.hart);
      }
      case CLEAR_IPI -> {
        long wasPending = call.hart.interrupts.pending() >> Interrupts.SUPERVISOR_SOFTWARE & 1;
        call.hart.interrupts.writePending(0, Ipi.PENDING_BIT);
        return wasPending;
      }
      case SEND_IPI -> sendIpi(call);
      case SHUTDOWN -> call.platform.powerOff(false);
      default -> {
        // A remote fence: see RemoteFence.
      }
    }
    return 0;
  }

  /** The argument is the virtual address of a mask; null means every hart, as in OpenSBI. */
  private static void sendIpi(Call call) {
    long mask = -1;
    if (call.argument(0) != 0) {
      // A fault or a watchpoint here belongs to the ecall, so the pc must be on it.
      call.hart.pc -= Integer.BYTES;
      mask = call.hart.mmu.load(call.argument(0), Long.BYTES);
      call.hart.pc += Integer.BYTES;
    }
    for (Hart target : call.platform.harts()) {
      if ((mask >> target.id & 1) != 0) {
        Ipi.send(target);
      }
    }
  }
}
