package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.isa.Registers;
import emu.internal.loader.KernelImage;
import emu.internal.loader.dwarf.CallFrame;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** The chain of calls that a hart is in, from the kernel's call-frame data. */
public final class Backtrace implements CallFrame.Memory {
  private static final int DEEPEST = 64;

  private final VirtualMemory memory;

  private Backtrace(VirtualMemory memory) {
    this.memory = memory;
  }

  /** The frames, innermost first. There is always one. */
  public static List<CallFrame> of(Machine machine, Hart hart) {
    Backtrace stack = new Backtrace(new VirtualMemory(machine, hart));
    KernelImage kernel = machine.kernel();
    List<CallFrame> frames = new ArrayList<>();
    CallFrame frame = new CallFrame(hart.pc, Arrays.copyOf(hart.registers, Registers.F0));
    while (frame != null && frames.size() < DEEPEST) {
      frames.add(frame);
      frame = kernel == null ? null : kernel.debugInfo().callerOf(frame, stack);
    }
    return frames;
  }

  @Override
  public OptionalLong read64(long address) {
    return memory.read(address, Long.BYTES);
  }
}
