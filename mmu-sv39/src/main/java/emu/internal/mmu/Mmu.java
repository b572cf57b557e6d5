package emu.internal.mmu;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One hart's way to memory. The engines look in the {@link Tlb} themselves, and come here for all
 * the rest: misses, faults, devices, misaligned accesses and watched pages.
 */
public final class Mmu {
  /** Sees every load and store, after translation and before it happens. */
  public interface Observer {
    void accessed(long address, int size, Access access, Walk walk);
  }

  private static final long BLIND_SALT = AddressSpace.salt(AddressSpaces.BLIND_ID);

  public final Bus bus;
  public final Tlb tlb;

  /** Where instructions come from now. Only this class writes it. */
  public AddressSpace fetchSpace;

  /** The salt for loads and stores now. Only this class writes it. */
  public long salt;

  private AddressSpace dataSpace;
  private final Ram ram;
  private final Walk walk = new Walk();
  private List<Watchpoint> watchpoints = List.of();
  private boolean watchpointsMuted;
  private boolean bypassing;
  private @Nullable Observer observer;

  public Mmu(Bus bus, Tlb tlb) {
    this.bus = bus;
    this.tlb = tlb;
    this.ram = bus.ram;
    tlb.reserveIds();
    fetchSpace = tlb.space(0, Privilege.MACHINE, Pmp.NONE);
    dataSpace = fetchSpace;
    salt = dataSpace.salt;
    tlb.addUser(this);
  }

  /** Follows the hart's state. With MPRV set, data has another privilege level than code. */
  public void select(
      long satp, int privilege, int dataPrivilege, boolean sum, boolean mxr, Pmp pmp) {
    boolean userSumMatters = sum && dataPrivilege == Privilege.SUPERVISOR;
    select(satp, privilege, AddressSpaces.flags(dataPrivilege, userSumMatters, mxr), pmp);
  }

  private void select(long satp, int fetchFlags, int dataFlags, Pmp pmp) {
    tlb.reserveIds();
    // M-mode ignores satp, so all its values can share one space.
    boolean paged = (dataFlags & Privilege.MACHINE) != Privilege.MACHINE;
    dataSpace = tlb.space(paged ? satp : 0, dataFlags, pmp);
    fetchSpace =
        fetchFlags == dataFlags
            ? dataSpace
            : tlb.space(fetchFlags == Privilege.MACHINE ? 0 : satp, fetchFlags, pmp);
    updateSalt();
  }

  void replaceRetiredSpaces() {
    if (!fetchSpace.live || !dataSpace.live) {
      Regime regime = dataSpace.regime;
      select(regime.satp(), fetchSpace.flags, dataSpace.flags, regime.pmp());
    }
  }

  private void updateSalt() {
    salt = isBypassingTlb() ? BLIND_SALT : dataSpace.salt;
  }

  public boolean isBypassingTlb() {
    return bypassing || observer != null;
  }

  public AddressSpace dataSpace() {
    return dataSpace;
  }

  /** Loads 1, 2, 4 or 8 bytes, zero-extended. */
  public long load(long address, int size) {
    checkWatchpoints(address, size, Access.LOAD);
    int inFirstPage = bytesInPage(address, size);
    long first = translate(address, inFirstPage, Access.LOAD);
    if (inFirstPage == size) {
      return bus.read(first, size);
    }
    long second = translate(address + inFirstPage, size - inFirstPage, Access.LOAD);
    return bus.read(first, inFirstPage)
        | bus.read(second, size - inFirstPage) << (inFirstPage << 3);
  }

  /** Stores 1, 2, 4 or 8 bytes. A store across two pages writes nothing unless both allow it. */
  public void store(long address, int size, long value) {
    Frame watched = tlb.watchedFrame(Tlb.tag(address, size, salt));
    if (watched != null) {
      watched.write((int) address & Frame.OFFSET_MASK, size, value);
      return;
    }
    checkWatchpoints(address, size, Access.STORE);
    int inFirstPage = bytesInPage(address, size);
    long first = translate(address, inFirstPage, Access.STORE);
    if (inFirstPage < size) {
      long second = translate(address + inFirstPage, size - inFirstPage, Access.STORE);
      bus.write(second, size - inFirstPage, value >>> (inFirstPage << 3));
    }
    bus.write(first, inFirstPage, value);
  }

  /**
   * The physical address for LR (a load), or for SC or an AMO (a store), which must be aligned. The
   * caller then uses the bus.
   */
  public long translateAtomic(long address, int size, Access access, boolean alsoLoads) {
    if ((address & (size - 1)) != 0) {
      throw access.misaligned(address);
    }
    if (alsoLoads) {
      checkWatchpoints(address, size, Access.LOAD);
    }
    checkWatchpoints(address, size, access);
    return translate(address, size, access);
  }

  /** Fetches two bytes of an instruction. */
  public int fetch(long address) {
    return (int) bus.read(translate(address, 2, Access.FETCH), 2);
  }

  /**
   * The frame that a whole page of code comes from, for as long as {@link #fetchSpace} lives. Null
   * if fetching there would fault or set the A bit, or if it is not all executable RAM.
   */
  public @Nullable Frame codeFrame(long address) {
    Regime regime = fetchSpace.regime;
    PageWalker.walk(ram, regime, address, Access.FETCH, walk);
    if (walk.fault != null
        || PageWalker.missingUseBits(walk, Access.FETCH) != 0
        || !isCacheable(regime, Access.FETCH)) {
      return null;
    }
    tlb.dependOn(fetchSpace, address, walk, true);
    return ram.frame(walk.physical);
  }

  /**
   * Translates a range within one page for the guest: it traps, sets A and D, and fills the TLB.
   */
  private long translate(long address, int size, Access access) {
    Regime regime = (access == Access.FETCH ? fetchSpace : dataSpace).regime;
    PageWalker.walk(ram, regime, address, access, walk);
    if (walk.fault != null) {
      throw walk.fault == Walk.Fault.TABLE_UNREACHABLE
          ? access.accessFault(address)
          : access.pageFault(address);
    }
    PageWalker.markUsed(ram, walk, access);
    long physical = walk.physical;
    if (!regime.pmp().allows(physical, size, regime.privilege(), access)) {
      throw access.accessFault(address);
    }
    if (!(access == Access.FETCH ? bus.isMemory(physical, size) : bus.answers(physical, size))) {
      bus.reportUnanswered(physical, size, access);
      throw access.accessFault(address);
    }
    if (access == Access.FETCH) {
      return physical;
    }
    if (observer != null) {
      observer.accessed(address, size, access, walk);
    } else if (isCacheable(regime, access) && !hasWatchpoint(address, access)) {
      tlb.fill(dataSpace, address, access, walk);
    }
    return physical;
  }

  /** Compiled code also loads through store entries, so a watch on loads rules out both. */
  private boolean hasWatchpoint(long address, Access access) {
    long page = address & ~Frame.OFFSET_MASK;
    return watchpointIn(page, Frame.SIZE, access) != null
        || watchpointIn(page, Frame.SIZE, Access.LOAD) != null;
  }

  private boolean isCacheable(Regime regime, Access access) {
    long page = walk.physical & ~Frame.OFFSET_MASK;
    return ram.contains(page, Frame.SIZE)
        && regime.pmp().allows(page, Frame.SIZE, regime.privilege(), access);
  }

  private static int bytesInPage(long address, int size) {
    return Math.min(size, Frame.SIZE - ((int) address & Frame.OFFSET_MASK));
  }

  private void checkWatchpoints(long address, int size, Access access) {
    Watchpoint hit = watchpointsMuted ? null : watchpointIn(address, size, access);
    if (hit != null) {
      throw new Watchpoint.Hit(hit);
    }
  }

  private @Nullable Watchpoint watchpointIn(long address, int size, Access access) {
    for (int i = 0; i < watchpoints.size(); i++) {
      if (watchpoints.get(i).covers(address, size, access)) {
        return watchpoints.get(i);
      }
    }
    return null;
  }

  /** Watched pages stay out of the shared TLB, so every hart must be given the same list. */
  public void setWatchpoints(List<Watchpoint> watchpoints) {
    this.watchpoints = List.copyOf(watchpoints);
    if (!watchpoints.isEmpty()) {
      tlb.flush();
    }
  }

  /** Lets an instruction that hit a watchpoint complete. */
  public void muteWatchpoints(boolean muted) {
    watchpointsMuted = muted;
  }

  /** Sends every load and store through this class and the bus. */
  public void bypassTlb(boolean bypass) {
    bypassing = bypass;
    updateSalt();
  }

  /** An observer makes every access walk, which is slow but changes no result. */
  public void setObserver(@Nullable Observer observer) {
    this.observer = observer;
    updateSalt();
  }
}
