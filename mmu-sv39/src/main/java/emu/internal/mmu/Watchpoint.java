package emu.internal.mmu;

/**
 * A range of virtual addresses at which a debugger wants the hart to stop before it accesses it.
 */
public record Watchpoint(long address, long length, boolean onLoad, boolean onStore) {
  /** Abandons the instruction that was about to touch a watched range. */
  public static final class Hit extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final transient Watchpoint watchpoint;

    Hit(Watchpoint watchpoint) {
      super(null, null, false, false);
      this.watchpoint = watchpoint;
    }
  }

  boolean covers(long start, long size, Access access) {
    return (access == Access.LOAD ? onLoad : onStore)
        && (Long.compareUnsigned(start - address, length) < 0
            || Long.compareUnsigned(address - start, size) < 0);
  }
}
