package emu.internal.mmu;

import emu.internal.mmu.Walk.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Sv39 translation, as in the privileged specification's "Virtual Address Translation Process".
 *
 * <pre>
 *  38     30 29     21 20     12 11      0
 * | VPN[2]  | VPN[1]  | VPN[0]  | offset  |
 * </pre>
 *
 * Each VPN picks one of the 512 entries of a table. The entry points to the next table, or is a
 * leaf and maps a page: 4 KiB at level 0, 2 MiB at level 1, 1 GiB at level 2.
 *
 * <p>The steps are numbered as in the edition that has ten. Its step 7 is for shadow stacks, which
 * this machine lacks.
 */
public final class PageWalker {
  private PageWalker() {}

  /** Translates an address and changes nothing, so a debugger may call it too. */
  public static Walk walk(Ram ram, Regime regime, long address, Access access) {
    Walk walk = new Walk();
    walk(ram, regime, address, access, walk);
    return walk;
  }

  static void walk(Ram ram, Regime regime, long address, Access access, Walk walk) {
    walk.lastLevel = Walk.LEVELS;
    walk.physical = address;
    walk.fault = regime.isPaged() ? descend(ram, regime, address, access, walk) : null;
  }

  private static @Nullable Fault descend(
      Ram ram, Regime regime, long address, Access access, Walk walk) {
    if (address << 25 >> 25 != address) {
      return Fault.NOT_CANONICAL;
    }
    // Step 1: satp names the root table.
    long table = Satp.rootTable(regime.satp());
    for (int level = Walk.LEVELS - 1; level >= 0; level--) {
      // Step 2: read the entry that this level's VPN selects.
      long entryAddress = table + (long) Walk.index(address, level) * Pte.SIZE;
      if (!isReachable(ram, regime, entryAddress, Access.LOAD)) {
        return Fault.TABLE_UNREACHABLE;
      }
      long pte = ram.read(entryAddress, Pte.SIZE);
      walk.lastLevel = level;
      walk.entryAddresses[level] = entryAddress;
      walk.entries[level] = pte;

      // Step 3: it must be valid and well formed.
      if ((pte & Pte.VALID) == 0) {
        return Fault.NOT_VALID;
      }
      if ((pte & (Pte.READ | Pte.WRITE)) == Pte.WRITE) {
        return Fault.WRITE_WITHOUT_READ;
      }
      if ((pte & Pte.RESERVED) != 0) {
        return Fault.RESERVED_BITS;
      }

      // Step 4: follow a pointer down. Its D, A and U bits are reserved, but ucore sets them.
      if (!Pte.isLeaf(pte)) {
        table = Pte.target(pte);
        continue;
      }

      // Step 5: a superpage starts at a multiple of its size.
      long offsetMask = Walk.span(level) - 1;
      if ((Pte.target(pte) & offsetMask) != 0) {
        return Fault.MISALIGNED_SUPERPAGE;
      }

      // Step 10: the bits that no table consumed pass through unchanged.
      walk.physical = Pte.target(pte) | (address & offsetMask);
      Fault refusal = checkPermissions(regime, pte, access);
      boolean stuck =
          missingUseBits(walk, access) != 0
              && !isReachable(ram, regime, entryAddress, Access.STORE);
      return refusal == null && stuck ? Fault.TABLE_UNREACHABLE : refusal;
    }
    return Fault.NO_LEAF;
  }

  /** Steps 6 and 8: the leaf must allow this privilege level, and this kind of access. */
  private static @Nullable Fault checkPermissions(Regime regime, long pte, Access access) {
    boolean userPage = (pte & Pte.USER) != 0;
    if (regime.privilege() == Privilege.USER) {
      if (!userPage) {
        return Fault.NOT_USER;
      }
    } else if (userPage && access == Access.FETCH) {
      return Fault.USER_CODE;
    } else if (userPage && !regime.sum()) {
      return Fault.USER_PAGE;
    }
    if (access == Access.FETCH) {
      return (pte & Pte.EXECUTE) != 0 ? null : Fault.NOT_EXECUTABLE;
    }
    if (access == Access.STORE) {
      return (pte & Pte.WRITE) != 0 ? null : Fault.NOT_WRITABLE;
    }
    int readable = regime.mxr() ? Pte.READ | Pte.EXECUTE : Pte.READ;
    return (pte & readable) != 0 ? null : Fault.NOT_READABLE;
  }

  /** Step 9: records the access in its leaf, with A for any access, and D too for a store. */
  static void markUsed(Ram ram, Walk walk, Access access) {
    long missing = missingUseBits(walk, access);
    if (missing != 0) {
      int level = walk.lastLevel;
      ram.write(walk.entryAddresses[level], Pte.SIZE, walk.entries[level] | missing);
    }
  }

  static long missingUseBits(Walk walk, Access access) {
    int needed = access == Access.STORE ? Pte.ACCESSED | Pte.DIRTY : Pte.ACCESSED;
    return walk.lastLevel == Walk.LEVELS ? 0 : needed & ~walk.entries[walk.lastLevel];
  }

  /** The walker's own accesses count as S-mode's for PMP. */
  private static boolean isReachable(Ram ram, Regime regime, long entryAddress, Access access) {
    return ram.contains(entryAddress, Pte.SIZE)
        && regime.pmp().allows(entryAddress, Pte.SIZE, Privilege.SUPERVISOR, access);
  }
}
