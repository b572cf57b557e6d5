package emu.internal.core.jit;

import emu.internal.mmu.AddressSpace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which region starts at a pc in an address space: a direct-mapped cache, read at every call. */
final class Bindings {
  private static final int SLOTS = 1 << 14;

  /** The space is null in an empty slot. */
  record Binding(long pc, @Nullable AddressSpace space, @Nullable Region region) {}

  private static final Binding EMPTY = new Binding(0, null, null);

  final Binding[] table = new Binding[SLOTS];

  Bindings() {
    clear();
  }

  /** Static, so that compiled code can pass the table as a constant. */
  static @Nullable Region find(Binding[] table, AddressSpace space, long pc) {
    Binding binding = table[slot(space, pc)];
    return binding.pc == pc && binding.space == space ? binding.region : null;
  }

  private static int slot(AddressSpace space, long pc) {
    return ((int) pc ^ (int) space.salt >>> 11) >>> 1 & (SLOTS - 1);
  }

  void bind(AddressSpace space, long pc, Region region) {
    table[slot(space, pc)] = new Binding(pc, space, region);
  }

  void unbind(Region region) {
    for (int slot = 0; slot < SLOTS; slot++) {
      if (table[slot].region == region) {
        table[slot] = EMPTY;
      }
    }
  }

  void clear() {
    Arrays.fill(table, EMPTY);
  }
}
