package emu.internal.core.interpreter;

import emu.internal.core.isa.Instruction;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Mmu;
import emu.internal.mmu.Tlb;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the decoded page for a pc. It is the instruction TLB too, and all harts share it. */
public final class CodeCache {
  private static final int ENTRIES = 2048;

  /** The cache is emptied when it holds this many bytes, by the two estimates below. */
  private static final long CAPACITY = 48 << 20;

  private static final int BYTES_PER_PAGE = 8_400;
  private static final int BYTES_PER_INSTRUCTION = 104;

  private final long[] virtualPages = new long[ENTRIES];
  private final @Nullable AddressSpace[] spaces = new AddressSpace[ENTRIES];
  private final CodePage[] pages = new CodePage[ENTRIES];

  private final Tlb tlb;
  private final Set<CodePage> livePages = new HashSet<>();
  private long bytes;
  private long versions;

  /** Instructions at these slots of any page stay undecoded, which keeps them off fast paths. */
  private boolean[] breakpointSlots = new boolean[CodePage.SLOTS];

  public CodeCache(Tlb tlb) {
    this.tlb = tlb;
  }

  /** The page that holds an address; null if it must be fetched the slow way, or would fault. */
  public @Nullable CodePage pageAt(Mmu mmu, long address) {
    AddressSpace space = mmu.fetchSpace;
    long virtualPage = address & ~Frame.OFFSET_MASK;
    int entry = (int) (address ^ space.salt) >>> Frame.SHIFT & (ENTRIES - 1);
    if (spaces[entry] == space && virtualPages[entry] == virtualPage && pages[entry].live) {
      return pages[entry];
    }
    CodePage page = find(mmu, address);
    if (page != null) {
      spaces[entry] = space;
      virtualPages[entry] = virtualPage;
      pages[entry] = page;
    }
    return page;
  }

  private @Nullable CodePage find(Mmu mmu, long address) {
    Frame frame = mmu.codeFrame(address);
    if (frame == null) {
      return null;
    }
    CodePage page = frame.watcher(CodePage.class);
    if (page == null) {
      page = new CodePage(this, frame);
      frame.watch(page);
      livePages.add(page);
      bytes += BYTES_PER_PAGE;
    }
    return page;
  }

  /**
   * The instruction at an address, whose bytes are watched from now on; null if it needs a step.
   */
  public @Nullable Instruction decode(Mmu mmu, long address) {
    CodePage page = pageAt(mmu, address);
    Decoded decoded = page == null ? null : page.decode(address);
    if (page == null || decoded != null || CodePage.slot(address) != CodePage.SLOTS - 1) {
      return decoded == null ? null : decoded.instruction;
    }
    CodePage next = pageAt(mmu, address + 2);
    return next == null ? null : page.decodeAcross(next);
  }

  /** {@link Decoded#visits} at an address; -1 if the instruction there has never run. */
  public int visits(Mmu mmu, long address) {
    CodePage page = pageAt(mmu, address);
    Decoded decoded = page == null ? null : page.decoded(address);
    if (decoded == null && CodePage.slot(address) == CodePage.SLOTS - 1) {
      // It may end in the next page, and then nothing counts it.
      return Integer.MAX_VALUE;
    }
    return decoded == null ? -1 : decoded.visits & Integer.MAX_VALUE;
  }

  long nextVersion() {
    return ++versions;
  }

  /** Call between instructions. */
  public void emptyIfFull() {
    if (bytes > CAPACITY) {
      for (CodePage page : new ArrayList<>(livePages)) {
        page.discard();
      }
    }
  }

  /** Makes the engine fetch, and so check, each instruction at these addresses. */
  public void setBreakpoints(Collection<Long> addresses) {
    boolean[] slots = new boolean[CodePage.SLOTS];
    for (long address : addresses) {
      int slot = CodePage.slot(address);
      slots[slot] = true;
      if (!breakpointSlots[slot]) {
        for (CodePage page : livePages) {
          if (page.decoded[slot] != null || slot == CodePage.SLOTS - 1) {
            page.forget(slot);
          }
        }
      }
    }
    breakpointSlots = slots;
  }

  boolean mayHaveBreakpoint(int slot) {
    return breakpointSlots[slot];
  }

  void countDecoded() {
    bytes += BYTES_PER_INSTRUCTION;
  }

  void discarded(CodePage page) {
    livePages.remove(page);
    bytes -= BYTES_PER_PAGE + (long) page.decodedCount * BYTES_PER_INSTRUCTION;
  }

  void retire(List<AddressSpace> dependents) {
    for (AddressSpace space : dependents) {
      tlb.retire(space);
    }
    dependents.clear();
  }
}
