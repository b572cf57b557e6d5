package emu.internal.debugger.crash;

import static emu.internal.debugger.crash.Places.hex;

import emu.internal.core.isa.Registers;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.loader.KernelImage;
import emu.internal.machine.VirtualMemory;
import emu.internal.machine.board.MemoryMap;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Ram;
import emu.internal.mmu.Walk;

/** Says why a fetch, load or store failed, and what the usual mistake behind it is. */
final class MemoryFaults {
  private final Fault fault;
  private final Access access;
  private final long address;
  private final Ram ram;
  private final Walk walk;

  private MemoryFaults(Fault fault, Access access) {
    this.fault = fault;
    this.access = access;
    address = fault.trap.value;
    ram = fault.machine.ram;
    walk = PageWalker.walk(ram, fault.regime, address, access);
  }

  static String explain(Fault fault, Access access) {
    if (fault.isMisaligned()) {
      return "An atomic instruction needs an address that is a multiple of its size.";
    }
    MemoryFaults faults = new MemoryFaults(fault, access);
    return faults.reason() + (access == Access.FETCH ? faults.howThePcCameHere() : "");
  }

  private String howThePcCameHere() {
    if (!fault.inKernel()) {
      return " If the process has only just started, check the epc in its trap frame.";
    } else if (fault.places.functionAt(fault.trap.pc) != null) {
      return "";
    }
    return walk.fault() == Walk.Fault.USER_CODE
        ? " To enter user code, clear sstatus.SPP before the sret."
        : " " + fault.wildJump();
  }

  private String reason() {
    Walk.Fault refusal = walk.fault();
    boolean isMapped = refusal == null ? fault.regime.isPaged() : refusal != Walk.Fault.NOT_VALID;
    boolean justBelowNull = address < 0 && address > -Frame.SIZE;
    long sp = fault.registers[Registers.SP];
    if (fault.insn != null && fault.insn.rs1 == Registers.SP && sp > -Frame.SIZE && sp <= 0) {
      return "The stack pointer seems never to have been set: check sp in the trap frame or context.";
    } else if (justBelowNull && access != Access.FETCH) {
      return "The address is a null pointer minus "
          + -address
          + ", as when le2page or container_of is given a null link: look for a list that was never initialised.";
    } else if (!isMapped && address >= 0 && address < Frame.SIZE) {
      return address == 0
          ? "The address is a null pointer."
          : "The address is a null pointer plus " + address + ", as for a member of a struct.";
    } else if (refusal != null) {
      return refused(refusal);
    } else if (fault.trap.cause >= Cause.FETCH_PAGE_FAULT) {
      return "The page table has changed since the fault, and now allows this access.";
    }
    return unanswered(walk.physical());
  }

  private String refused(Walk.Fault refusal) {
    String blame =
        switch (refusal) {
          case NOT_VALID -> "Nothing is mapped there: at level " + walk.lastLevel() + ", ";
          case NOT_CANONICAL -> "This is no Sv39 address: ";
          case TABLE_UNREACHABLE -> "The walk cannot go on: ";
          default -> "The level-" + walk.lastLevel() + " entry refuses the access: ";
        };
    String hint =
        switch (refusal) {
          case NOT_VALID -> unmappedHint();
          case NOT_CANONICAL -> " The pointer is probably uninitialised, freed or overwritten.";
          case TABLE_UNREACHABLE ->
              " satp and entries hold physical page numbers: not addresses, and nothing virtual.";
          case MISALIGNED_SUPERPAGE ->
              " An entry that points to a table must have R, W and X clear.";
          default -> "";
        };
    return blame + refusal.reason() + "." + hint;
  }

  private String unmappedHint() {
    KernelImage kernel = fault.machine.kernel();
    long offset = kernel == null ? 0 : kernel.virtualOffset();
    if (!fault.inKernel()) {
      return "";
    } else if (fault.places.functionAt(fault.trap.pc) != null
        && fault.code.physical(fault.trap, fault.trap.pc) == VirtualMemory.UNMAPPED) {
      return " This page table does not map the kernel's own code. A table must have the kernel's"
          + " entries before satp points to it, and must not be freed while it does.";
    } else if (access != Access.FETCH && isInTheUsersTable()) {
      return " The user's page table maps it, but the kernel runs on another: use copyin or copyout.";
    } else if (offset != 0 && ram.contains(address, 1) && access != Access.FETCH) {
      return " It looks like a physical address, used with paging on; the kernel sees that memory at "
          + (hex(address + offset) + ".");
    }
    for (MemoryMap device : MemoryMap.values()) {
      boolean within = address >= device.base && address < device.base + device.size;
      if (within && device != MemoryMap.BOOT_ROM) {
        return " It is the physical address of a device ("
            + device
            + "), which needs a mapping too.";
      }
    }
    return "";
  }

  private boolean isInTheUsersTable() {
    TrapRecord entry = null;
    for (TrapRecord trap : fault.hart.traps.log.onset()) {
      entry = trap.privilege == Privilege.USER && trap.step < fault.trap.step ? trap : entry;
    }
    return entry != null
        && PageWalker.walk(ram, entry.regime, address, Access.LOAD).fault() == null;
  }

  private String unanswered(long physical) {
    int size = fault.insn == null ? 2 : fault.insn.op.accessSize();
    String subject = "Physical address " + hex(physical);
    long end = ram.base + ram.size;
    if (!fault.regime.pmp().allows(physical, size, fault.regime.privilege(), access)) {
      return "PMP forbids this access to " + hex(physical) + "; check pmpcfg and pmpaddr.";
    } else if (physical < 0) {
      return "Paging is off, and this looks like a virtual address; check what satp was set to.";
    } else if (physical > end - size) {
      return (subject + " is past the end of RAM, which is " + (ram.size >> 20) + " MiB from ")
          + (hex(ram.base) + " to " + hex(end) + ". Check the kernel's idea of the memory size,")
          + " or give the machine more.";
    }
    boolean isDevice =
        fault.machine.bus.answers(physical & -4, 4) || fault.machine.bus.answers(physical, 1);
    if (isDevice) {
      String refused =
          access == Access.FETCH ? "holds no code" : "takes no such " + size + "-byte access";
      return subject + " belongs to a device that " + refused + ".";
    }
    return subject + " is neither a device nor RAM, which starts at " + hex(ram.base) + ".";
  }
}
