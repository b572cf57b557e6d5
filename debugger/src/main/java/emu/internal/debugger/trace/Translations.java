package emu.internal.debugger.trace;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.core.trap.Cause;
import emu.internal.core.trap.TrapRecord;
import emu.internal.debugger.crash.TrapText;
import emu.internal.mmu.Access;
import emu.internal.mmu.Frame;
import emu.internal.mmu.PageWalker;
import emu.internal.mmu.Privilege;
import emu.internal.mmu.Regime;
import emu.internal.mmu.Walk;
import org.jspecify.annotations.Nullable;

/**
 * Shows a tool each address that one hart translates, before the access happens and whether or not
 * it will fault. It makes walks of its own, which change nothing.
 */
public final class Translations implements HartListener {
  /** What a tool hears. */
  public interface Observer {
    /** A fetch, or the part of a load or store that lies within one page. */
    void translated(Use use);

    /** The instruction at the pc is about to write {@code satp}, perhaps to no effect. */
    void writingSatp(long value);

    /** The instruction at the pc is an {@code sfence.vma} or {@code fence.i}. */
    void fencing(Instruction fence);
  }

  /** One use of a virtual address, by the instruction at {@code pc}. */
  public record Use(long pc, long address, int size, Access access, Regime regime, Walk walk) {}

  private final Observer observer;

  public Translations(Observer observer) {
    this.observer = observer;
  }

  @Override
  public boolean watchesInstructions() {
    return true;
  }

  @Override
  public void beforeInstruction(Hart hart, Instruction insn) {
    if (hart.stalePage == Hart.NO_STALE_PAGE) {
      use(hart, hart.pc, hart.pc, insn.length, Access.FETCH, hart.mmu.fetchSpace.regime);
    }
    Access access = dataAccess(insn);
    Format format = insn.op.format;
    if (access != null) {
      long address = hart.registers[insn.rs1] + insn.imm;
      use(hart, hart.pc, address, insn.op.accessSize(), access, hart.mmu.dataSpace().regime);
    } else if (insn.op == Op.FENCE_I
        || (insn.op == Op.SFENCE_VMA && hart.privilege != Privilege.USER)) {
      observer.fencing(insn);
    } else if ((format == Format.CSR || format == Format.CSR_IMMEDIATE)
        && insn.imm == Csr.SATP.number
        && insn.writesCsr()
        && hart.csrs.permits(insn.imm, true)) {
      long old = hart.csrs.get(Csr.SATP);
      long operand = format == Format.CSR ? hart.registers[insn.rs1] : insn.csrImmediate();
      observer.writingSatp(
          switch (insn.op) {
            case CSRRS, CSRRSI -> old | operand;
            case CSRRC, CSRRCI -> old & ~operand;
            default -> operand;
          });
    }
  }

  /** A fetch that faults never becomes an instruction. */
  @Override
  public void trapTaken(Hart hart, TrapRecord trap) {
    if (trap.cause == Cause.FETCH_PAGE_FAULT) {
      use(hart, trap.pc, trap.value, 2, Access.FETCH, TrapText.fetchRegime(trap));
    }
  }

  private void use(Hart hart, long pc, long address, int size, Access access, Regime regime) {
    int inPage = Math.min(size, Frame.SIZE - ((int) address & Frame.OFFSET_MASK));
    Walk walk = PageWalker.walk(hart.mmu.bus.ram, regime, address, access);
    observer.translated(new Use(pc, address, inPage, access, regime, walk));
    if (inPage < size && walk.fault() == null) {
      use(hart, pc, address + inPage, size - inPage, access, regime);
    }
  }

  private static @Nullable Access dataAccess(Instruction insn) {
    return switch (insn.op.format) {
      case LOAD, FLOAT_LOAD, LOAD_RESERVED -> Access.LOAD;
      case STORE, FLOAT_STORE, ATOMIC -> Access.STORE;
      default -> null;
    };
  }
}
