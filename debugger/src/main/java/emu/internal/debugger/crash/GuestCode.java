package emu.internal.debugger.crash;

import emu.internal.core.Hart;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.core.trap.TrapRecord;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Segment;
import emu.internal.loader.dwarf.CallFrame;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Access;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Walk;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads instructions and stack words as one hart sees them. */
final class GuestCode implements CallFrame.Memory {
  private final Machine machine;
  private final VirtualMemory memory;

  GuestCode(Machine machine, Hart hart) {
    this.machine = machine;
    this.memory = new VirtualMemory(machine, hart);
  }

  @Override
  public OptionalLong read64(long address) {
    OptionalLong word = memory.read(address, Long.BYTES);
    KernelImage kernel = machine.kernel();
    // A broken page table may hide the stack, which is still where the kernel's offset puts it.
    long physical = kernel == null ? address : address - kernel.virtualOffset();
    return word.isEmpty() && physical != address && machine.ram.contains(physical, Long.BYTES)
        ? OptionalLong.of(machine.ram.read(physical & -Long.BYTES, Long.BYTES))
        : word;
  }

  @Nullable Instruction at(long address) {
    return decode(address, null);
  }

  /** The instruction that trapped, through the page table of that time; null if not fetchable. */
  @Nullable Instruction trapping(TrapRecord trap) {
    if (TrapText.access(trap) == Access.FETCH) {
      return null;
    }
    Instruction insn = decode(trap.pc, trap);
    return insn != null || trap.privilege == Privilege.USER ? insn : at(trap.pc);
  }

  long physical(long address) {
    return memory.physical(address);
  }

  /** Where the code at an address was when the trap was taken. */
  long physical(TrapRecord trap, long address) {
    Walk walk = PageWalker.walk(machine.ram, TrapText.fetchRegime(trap), address, Access.FETCH);
    return walk.fault() == null ? walk.physical() : VirtualMemory.UNMAPPED;
  }

  private @Nullable Instruction decode(long address, @Nullable TrapRecord asOf) {
    int bits = 0;
    for (int offset = 0; offset < Decoder.length(bits); offset += 2) {
      long physical = asOf == null ? physical(address + offset) : physical(asOf, address + offset);
      if ((address & 1) != 0 || !machine.bus.isMemory(physical, 2)) {
        return null;
      }
      bits |= (int) machine.bus.read(physical, 2) << (8 * offset);
    }
    return Decoder.decode(bits);
  }

  /** Whether the instruction before an address is a call, as it is for any true return address. */
  boolean followsCall(long address) {
    return isCall(at(address - 4), 4) || isCall(at(address - 2), 2);
  }

  private static boolean isCall(@Nullable Instruction insn, int length) {
    return insn != null
        && insn.length == length
        && insn.rd == Registers.RA
        && (insn.op == Op.JAL || insn.op == Op.JALR);
  }

  /** Whether the four bytes here were loaded from the kernel's file, and have changed since. */
  boolean wasOverwritten(long address) {
    long physical = memory.physical(address);
    KernelImage kernel = machine.kernel();
    if (kernel == null) {
      return false;
    }
    for (Segment segment : kernel.segments()) {
      long offset = physical - segment.address();
      for (int i = 0; i < 4 && offset >= 0 && offset < segment.data().length - i; i++) {
        if (segment.data()[(int) offset + i] != (byte) machine.ram.read(physical + i, 1)) {
          return true;
        }
      }
    }
    return false;
  }
}
