package emu.internal.core.jit;

import emu.internal.core.interpreter.CodeCache;
import emu.internal.core.interpreter.CodePage;
import emu.internal.core.isa.Instruction;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Mmu;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The instructions that a region was compiled from. The region serves any address space that has
 * the same ones at the same addresses, so a forked or restarted program keeps its compiled code.
 */
final class Source {
  private final long[] pcs;
  private final Instruction[] instructions;
  private final int privilege;
  private final long[] virtualPages;

  /** The {@link CodePage#version}s that last matched, which spare comparing again. */
  private final long[] matchedVersions;

  Source(List<Node> nodes, int privilege) {
    this.privilege = privilege;
    pcs = new long[nodes.size()];
    instructions = new Instruction[nodes.size()];
    Set<Long> pages = new LinkedHashSet<>();
    for (Node node : nodes) {
      pcs[node.index] = node.pc;
      instructions[node.index] = node.insn;
      pages.add(node.pc & ~Frame.OFFSET_MASK);
      pages.add((node.pc + node.insn.length - 1) & ~Frame.OFFSET_MASK);
    }
    virtualPages = new long[pages.size()];
    int count = 0;
    for (long page : pages) {
      virtualPages[count++] = page;
    }
    matchedVersions = new long[count];
  }

  long pc(int index) {
    return pcs[index];
  }

  Instruction instruction(int index) {
    return instructions[index];
  }

  /**
   * Whether the code is there in the present address space. If so, changing it retires the space.
   */
  boolean bind(CodeCache code, Mmu mmu) {
    if (mmu.fetchSpace.regime.privilege() != privilege) {
      return false;
    }
    CodePage[] pages = new CodePage[virtualPages.length];
    boolean known = true;
    for (int i = 0; i < pages.length; i++) {
      CodePage page = code.pageAt(mmu, virtualPages[i]);
      if (page == null) {
        return false;
      }
      pages[i] = page;
      known &= page.version() == matchedVersions[i];
    }
    for (int i = 0; !known && i < pcs.length; i++) {
      Instruction present = code.decode(mmu, pcs[i]);
      if (present == null || present.bits != instructions[i].bits) {
        return false;
      }
    }
    for (int i = 0; i < pages.length; i++) {
      matchedVersions[i] = pages[i].version();
      pages[i].addDependent(mmu.fetchSpace);
    }
    return true;
  }
}
