package emu.internal.sbi;

import emu.internal.mmu.Bus;

/** The DBCN extension: console text in buffers at physical addresses. */
final class DebugConsole implements Extension {
  private static final int WRITE = 0;
  private static final int READ = 1;
  private static final int WRITE_BYTE = 2;

  /** A call may move fewer bytes than asked; this keeps one step from taking seconds. */
  private static final int MOST_PER_CALL = 1 << 16;

  @Override
  public long serve(Call call) {
    long function = call.function();
    if (function == WRITE_BYTE) {
      print(call.platform, (int) call.argument(0) & 0xff);
      return SUCCESS;
    }
    if (function != WRITE && function != READ) {
      return NOT_SUPPORTED;
    }
    Bus bus = call.hart.mmu.bus;
    long address = call.argument(1);
    if (call.argument(2) != 0 || !bus.ram.contains(address, call.argument(0))) {
      return INVALID_PARAMETER;
    }
    long length = Math.min(call.argument(0), MOST_PER_CALL);
    for (int done = 0; done < length; done++) {
      if (function == WRITE) {
        print(call.platform, (int) bus.read(address + done, 1));
        continue;
      }
      int key = call.platform.pollByte(call.hart);
      if (key < 0) {
        return call.succeed(done);
      }
      bus.write(address + done, 1, key);
    }
    return call.succeed(length);
  }

  /** Like OpenSBI, sends a newline as CR LF. */
  static void print(SbiPlatform platform, int value) {
    if (value == '\n') {
      platform.putByte('\r');
    }
    platform.putByte(value);
  }
}
