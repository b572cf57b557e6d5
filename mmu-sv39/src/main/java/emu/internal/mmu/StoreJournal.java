package emu.internal.mmu;

import java.util.HashMap;
import java.util.Map;

/** Remembers what stores overwrote, to tell whether a stretch of code left RAM as it found it. */
public final class StoreJournal {
  private final Ram ram;
  private final Map<Long, Long> originalWords = new HashMap<>();

  public StoreJournal(Ram ram) {
    this.ram = ram;
  }

  void beforeStore(long address, int size, long value) {
    if (ram.read(address, size) != (value & Frame.mask(size))) {
      remember(address & ~7);
      remember((address + size - 1) & ~7);
    }
  }

  private void remember(long word) {
    originalWords.putIfAbsent(word, ram.read(word, Long.BYTES));
  }

  /** Whether any store changed RAM, even if a later one changed it back. */
  public boolean sawChange() {
    return !originalWords.isEmpty();
  }

  public boolean ramIsAsItWas() {
    for (Map.Entry<Long, Long> word : originalWords.entrySet()) {
      if (ram.read(word.getKey(), Long.BYTES) != word.getValue()) {
        return false;
      }
    }
    return true;
  }

  public StoreJournal copy() {
    StoreJournal copy = new StoreJournal(ram);
    copy.originalWords.putAll(originalWords);
    return copy;
  }
}
