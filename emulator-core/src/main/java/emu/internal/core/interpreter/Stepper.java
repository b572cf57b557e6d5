package emu.internal.core.interpreter;

import emu.internal.core.Hart;
import emu.internal.core.HartListener;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Trap;

/** Fetches and runs one instruction at a time, for whatever the decoded pages cannot serve. */
public final class Stepper {
  private final CodeCache code;

  public Stepper(CodeCache code) {
    this.code = code;
  }

  public void step(Hart hart) {
    long pc = hart.pc;
    Instruction insn;
    try {
      insn = fetch(hart);
    } catch (Trap trap) {
      SlowPath.trap(hart, trap.code, trap.value);
      return;
    }
    for (HartListener listener : hart.listeners()) {
      listener.beforeInstruction(hart, insn);
    }
    if (!Interpreter.runOne(hart, insn)) {
      SlowPath.execute(hart, insn);
    }
    if (hart.stalePage != Hart.NO_STALE_PAGE) {
      boolean jumped = insn.op == Op.JAL || insn.op == Op.JALR || hart.pc != pc + insn.length;
      if (jumped || !inSamePage(pc, hart.pc)) {
        hart.stalePage = Hart.NO_STALE_PAGE;
        hart.reviewAttention();
      }
    }
  }

  private Instruction fetch(Hart hart) {
    long pc = hart.pc;
    CodePage page = hart.stalePage == Hart.NO_STALE_PAGE ? code.pageAt(hart.mmu, pc) : null;
    Decoded decoded = page == null ? null : page.decode(pc);
    if (decoded != null) {
      return decoded.instruction;
    }
    // Half by half, so that a compressed instruction at the end of a page never touches the next.
    int bits = halfword(hart, pc);
    return Decoder.decode(Decoder.length(bits) == 2 ? bits : bits | halfword(hart, pc + 2) << 16);
  }

  private static int halfword(Hart hart, long address) {
    if (hart.stalePage != Hart.NO_STALE_PAGE && inSamePage(hart.pc, address)) {
      return (int) hart.mmu.bus.read(hart.stalePage | (address & Frame.OFFSET_MASK), 2);
    }
    return hart.mmu.fetch(address);
  }

  private static boolean inSamePage(long address, long other) {
    return (address ^ other) >>> Frame.SHIFT == 0;
  }
}
