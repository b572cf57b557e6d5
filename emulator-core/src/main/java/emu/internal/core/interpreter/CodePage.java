package emu.internal.core.interpreter;

import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Instruction;
import emu.internal.mmu.AddressSpace;
import emu.internal.mmu.Frame;
import emu.internal.mmu.FrameWatcher;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of one frame, each decoded when it first runs. Changing any of them discards the
 * whole page, so guests need no {@code fence.i}.
 */
public final class CodePage implements FrameWatcher {
  static final int SLOTS = Frame.SIZE / 2;

  /** A page that takes this many stores has probably been freed and reused for data. */
  private static final int STORES_BEFORE_GIVING_UP = 1 << 16;

  /** By offset / 2. */
  final @Nullable Decoded[] decoded = new Decoded[SLOTS];

  public final Frame frame;
  private final CodeCache cache;

  /** The address spaces in which compiled code was found to match this page. */
  private final List<AddressSpace> dependents = new ArrayList<>();

  private boolean edgesCompiled;
  private int stores;
  private long version;
  int decodedCount;
  boolean live = true;

  CodePage(CodeCache cache, Frame frame) {
    this.cache = cache;
    this.frame = frame;
    this.version = cache.nextVersion();
  }

  /** A number that no other page has, and that changes when a decoded instruction is forgotten. */
  public long version() {
    return version;
  }

  public static int slot(long address) {
    return ((int) address & Frame.OFFSET_MASK) >> 1;
  }

  /** The instruction at an address, if it has been decoded. */
  public @Nullable Decoded decoded(long address) {
    return decoded[slot(address)];
  }

  /** The instruction at an address; null if it may have a breakpoint, or ends in the next page. */
  public @Nullable Decoded decode(long address) {
    int slot = slot(address);
    if (decoded[slot] == null && !cache.mayHaveBreakpoint(slot)) {
      int bits = halfword(slot);
      if (Decoder.length(bits) == 4) {
        if (slot == SLOTS - 1) {
          return null;
        }
        bits |= halfword(slot + 1) << 16;
      }
      decoded[slot] = new Decoded(Decoder.decode(bits), address);
      decodedCount++;
      cache.countDecoded();
    }
    return decoded[slot];
  }

  /** The instruction that starts in this page's last two bytes and ends in the next page. */
  @Nullable Instruction decodeAcross(CodePage next) {
    edgesCompiled = true;
    next.edgesCompiled = true;
    return cache.mayHaveBreakpoint(SLOTS - 1)
        ? null
        : Decoder.decode(halfword(SLOTS - 1) | next.halfword(0) << 16);
  }

  private int halfword(int slot) {
    return (int) frame.read(slot << 1, 2);
  }

  /** Has an address space retired, and with it its compiled code, if this page changes. */
  public void addDependent(AddressSpace space) {
    boolean known = false;
    for (int i = dependents.size() - 1; i >= 0; i--) {
      known |= dependents.get(i) == space;
      if (!dependents.get(i).isLive()) {
        dependents.remove(i);
      }
    }
    if (!known) {
      dependents.add(space);
    }
  }

  @Override
  public void beforeChange(Frame changed, int offset, int length) {
    int first = offset >> 1;
    int last = (offset + length - 1) >> 1;
    Decoded before = first == 0 ? null : decoded[first - 1];
    boolean hit = before != null && before.instruction.length == 4;
    hit |= edgesCompiled && (first == 0 || last == SLOTS - 1);
    for (int slot = first; slot <= last; slot++) {
      hit |= decoded[slot] != null;
    }
    if (hit || ++stores > STORES_BEFORE_GIVING_UP) {
      discard();
    }
  }

  void discard() {
    live = false;
    frame.unwatch(this);
    cache.discarded(this);
    cache.retire(dependents);
  }

  /** Takes one instruction off the fast paths, compiled code included. */
  void forget(int slot) {
    decoded[slot] = null;
    for (Decoded other : decoded) {
      if (other != null) {
        other.next = null;
        other.target = null;
      }
    }
    version = cache.nextVersion();
    cache.retire(dependents);
  }
}
