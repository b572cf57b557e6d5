package emu.internal.mmu;

import java.util.Arrays;

/** Physical memory protection: one unchanging setting of the 16 entries, at a 4-byte grain. */
public final class Pmp {
  public static final int ENTRIES = 16;
  public static final Pmp NONE = new Pmp(new int[ENTRIES], new long[ENTRIES]);

  private static final int READ = 1;
  private static final int WRITE = 2;
  private static final int EXECUTE = 4;
  private static final int MODE = 3 << 3;
  private static final int TOP_OF_RANGE = 1 << 3;
  private static final int FOUR_BYTES = 2 << 3;
  private static final int LOCKED = 1 << 7;
  private static final long ADDRESS_BITS = (1L << 54) - 1;

  private final int[] configs;
  private final long[] addresses;

  /** One past the last entry that is switched on. */
  private final int used;

  private Pmp(int[] configs, long[] addresses) {
    this.configs = configs;
    this.addresses = addresses;
    int count = ENTRIES;
    while (count > 0 && (configs[count - 1] & MODE) == 0) {
      count--;
    }
    this.used = count;
  }

  /** Whether every byte of the range may be accessed, and under one entry. */
  public boolean allows(long address, int size, int privilege, Access access) {
    long last = address + size - 1;
    for (int i = 0; i < used; i++) {
      int config = configs[i];
      long start = addresses[i] << 2;
      long end;
      if ((config & MODE) == 0) {
        continue;
      } else if ((config & MODE) == TOP_OF_RANGE) {
        end = start;
        start = i == 0 ? 0 : addresses[i - 1] << 2;
      } else if ((config & MODE) == FOUR_BYTES) {
        end = start + 4;
      } else {
        long length = 8L << Long.numberOfTrailingZeros(~addresses[i]);
        start &= -length;
        end = start + length;
      }
      if (start < end && address < end && last >= start) {
        int needed = access == Access.FETCH ? EXECUTE : access == Access.LOAD ? READ : WRITE;
        boolean exempt = privilege == Privilege.MACHINE && (config & LOCKED) == 0;
        return address >= start && last < end && (exempt || (config & needed) != 0);
      }
    }
    // The specification would refuse S-mode here even with no entry on, but older xv6 sets none.
    return privilege == Privilege.MACHINE || used == 0;
  }

  /** The {@code pmpcfg} register that holds the eight entries from {@code first}. */
  public long configs(int first) {
    long value = 0;
    for (int i = 0; i < 8; i++) {
      value |= (long) configs[first + i] << (i << 3);
    }
    return value;
  }

  public long address(int entry) {
    return addresses[entry];
  }

  public Pmp withConfigs(int first, long value) {
    int[] changed = configs.clone();
    for (int i = 0; i < 8; i++) {
      int config = (int) (value >>> (i << 3)) & (LOCKED | MODE | EXECUTE | WRITE | READ);
      if ((configs[first + i] & LOCKED) == 0) {
        // W without R is reserved.
        changed[first + i] = (config & READ) == 0 ? config & ~WRITE : config;
      }
    }
    return new Pmp(changed, addresses);
  }

  public Pmp withAddress(int entry, long value) {
    boolean boundsLockedRange =
        entry + 1 < ENTRIES && (configs[entry + 1] & (LOCKED | MODE)) == (LOCKED | TOP_OF_RANGE);
    if ((configs[entry] & LOCKED) != 0 || boundsLockedRange) {
      return this;
    }
    long[] changed = addresses.clone();
    changed[entry] = value & ADDRESS_BITS;
    return new Pmp(configs, changed);
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Pmp pmp
            && Arrays.equals(configs, pmp.configs)
            && Arrays.equals(addresses, pmp.addresses));
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(configs) + Arrays.hashCode(addresses);
  }
}
