package emu.internal.machine;

import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.loader.KernelImage;
import emu.internal.loader.Segment;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Pmp;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import emu.internal.mmu.Walk;
import java.util.OptionalLong;

/**
 * Guest memory as a tool sees it through one hart. It ignores permissions, sets no A or D bit and
 * touches no device, so looking never changes a run.
 */
public final class VirtualMemory {
  public static final long UNMAPPED = -1;

  private final Machine machine;
  private final Hart hart;

  public VirtualMemory(Machine machine, Hart hart) {
    this.machine = machine;
    this.hart = hart;
  }

  /**
   * The RAM or ROM behind an address, or {@link #UNMAPPED}. An address that does not translate
   * falls back to where the kernel was loaded, so its symbols work before and while paging comes
   * on.
   */
  public long physical(long address) {
    if (hart.stalePage != Hart.NO_STALE_PAGE && (address ^ hart.pc) >>> Frame.SHIFT == 0) {
      return hart.stalePage | (address & Frame.OFFSET_MASK);
    }
    int privilege = hart.privilege == Privilege.MACHINE ? Privilege.MACHINE : Privilege.SUPERVISOR;
    long physical = translate(address, privilege);
    if (physical == UNMAPPED && privilege == Privilege.MACHINE) {
      physical = translate(address, Privilege.SUPERVISOR);
    }
    return physical != UNMAPPED ? physical : inLoadedImage(address);
  }

  private long translate(long address, int privilege) {
    Regime regime = new Regime(hart.csrs.get(Csr.SATP), privilege, true, true, Pmp.NONE);
    Walk walk = PageWalker.walk(machine.ram, regime, address, Access.LOAD);
    return walk.fault() == null && machine.bus.isMemory(walk.physical(), 1)
        ? walk.physical()
        : UNMAPPED;
  }

  private long inLoadedImage(long address) {
    KernelImage kernel = machine.kernel();
    if (kernel == null) {
      return UNMAPPED;
    }
    for (Segment segment : kernel.segments()) {
      for (long physical : new long[] {address - kernel.virtualOffset(), address}) {
        if (Long.compareUnsigned(physical - segment.address(), segment.memorySize()) < 0) {
          return physical;
        }
      }
    }
    return UNMAPPED;
  }

  /** Fills the array as far as memory is mapped, and returns how many bytes that was. */
  public int read(long address, byte[] into) {
    long physical = UNMAPPED;
    for (int i = 0; i < into.length; i++) {
      physical = i == 0 || startsPage(address + i) ? physical(address + i) : physical + 1;
      if (physical == UNMAPPED) {
        return i;
      }
      into[i] = (byte) machine.bus.read(physical, 1);
    }
    return into.length;
  }

  /** A little-endian number of 1 to 8 bytes, zero-extended; empty if any of them is unmapped. */
  public OptionalLong read(long address, int size) {
    byte[] bytes = new byte[size];
    if (read(address, bytes) < size) {
      return OptionalLong.empty();
    }
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (bytes[i] & 0xffL) << (i << 3);
    }
    return OptionalLong.of(value);
  }

  /** Writes as far as RAM is mapped, and returns how many bytes that was. */
  public int write(long address, byte[] from) {
    int done = 0;
    while (done < from.length) {
      long physical = physical(address + done);
      int count = Math.min(from.length - done, Frame.SIZE - ((int) physical & Frame.OFFSET_MASK));
      if (!machine.ram.contains(physical, count)) {
        break;
      }
      machine.ram.write(physical, from, done, count);
      done += count;
    }
    if (done > 0) {
      machine.guestChanged();
    }
    return done;
  }

  private static boolean startsPage(long address) {
    return (address & Frame.OFFSET_MASK) == 0;
  }
}
