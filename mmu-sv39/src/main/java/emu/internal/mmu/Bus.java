package emu.internal.mmu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The physical address space: RAM, and devices at fixed addresses. */
public final class Bus implements Restorable {
  /** Hears of accesses that nothing answers. */
  public interface ErrorListener {
    void unanswered(long address, int size, Access access);
  }

  private record Mapping(long base, long size, Device device) {}

  public final Ram ram;

  private final List<Mapping> mappings = new ArrayList<>();
  private long sideEffects;
  private @Nullable StoreJournal journal;
  private @Nullable ErrorListener errorListener;

  public Bus(Ram ram) {
    this.ram = ram;
  }

  /** Puts a device at an address, in place of any that was there. */
  public void map(long base, long size, Device device) {
    for (int i = mappings.size() - 1; i >= 0; i--) {
      if (mappings.get(i).base == base) {
        mappings.remove(i);
      }
    }
    mappings.add(new Mapping(base, size, device));
  }

  /** Whether anything answers here. {@link #read} and {@link #write} require it. */
  public boolean answers(long address, int size) {
    if (ram.contains(address, size)) {
      return true;
    }
    Mapping mapping = find(address, size);
    return mapping != null && mapping.device.accepts(address - mapping.base, size);
  }

  /**
   * Whether this is RAM or ROM: instructions come only from there, and debuggers read nothing else.
   */
  public boolean isMemory(long address, int size) {
    if (ram.contains(address, size)) {
      return true;
    }
    Mapping mapping = find(address, size);
    return mapping != null && mapping.device instanceof Rom;
  }

  public long read(long address, int size) {
    Mapping mapping = ram.contains(address, size) ? null : find(address, size);
    if (mapping == null) {
      return ram.read(address, size);
    }
    if (mapping.device.readChangesState(address - mapping.base)) {
      sideEffects++;
    }
    return mapping.device.read(address - mapping.base, size) & Frame.mask(size);
  }

  public void write(long address, int size, long value) {
    Mapping mapping = ram.contains(address, size) ? null : find(address, size);
    if (mapping != null) {
      sideEffects++;
      mapping.device.write(address - mapping.base, size, value & Frame.mask(size));
      return;
    }
    if (journal != null) {
      journal.beforeStore(address, size, value);
    }
    ram.write(address, size, value);
  }

  private @Nullable Mapping find(long address, int size) {
    for (int i = 0; i < mappings.size(); i++) {
      Mapping mapping = mappings.get(i);
      long offset = address - mapping.base;
      if (offset >= 0 && offset <= mapping.size - size) {
        return mapping;
      }
    }
    return null;
  }

  /** Counts device writes, and the device reads that changed something. */
  public long sideEffects() {
    return sideEffects;
  }

  /** The journal sees a store only if it misses the TLB: see {@link Mmu#bypassTlb}. */
  public void setJournal(@Nullable StoreJournal journal) {
    this.journal = journal;
  }

  public void setErrorListener(@Nullable ErrorListener listener) {
    errorListener = listener;
  }

  @Override
  public Runnable checkpoint() {
    long saved = sideEffects;
    return () -> sideEffects = saved;
  }

  void reportUnanswered(long address, int size, Access access) {
    if (errorListener != null) {
      errorListener.unanswered(address, size, access);
    }
  }
}
