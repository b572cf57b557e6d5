package emu.internal.machine.device;

import emu.internal.mmu.Device;
import emu.internal.mmu.Restorable;

/**
 * The platform-level interrupt controller. Hart <i>n</i> has context 2<i>n</i> for M-mode and
 * 2<i>n</i> + 1 for S-mode.
 *
 * <p>A source becomes pending each time that its device makes a request. In one way this follows
 * QEMU and not the specification: a line that is merely still high at completion does not become
 * pending again. xv6 long relied on that: it never cleared the UART's transmit interrupt, and would
 * have taken it for ever.
 */
public final class Plic implements Device, Restorable {
  /** Sources are numbered from 1 to this, so a set of them fits in a {@code long}. */
  public static final int SOURCES = 63;

  private static final int PENDING = 0x1000;
  private static final int ENABLES = 0x2000;
  private static final int ENABLE_STRIDE = 0x80;
  private static final int CONTEXTS = 0x200000;
  private static final int CONTEXT_STRIDE = 0x1000;
  private static final int THRESHOLD = 0;
  private static final int CLAIM = 4;
  private static final int MAX_PRIORITY = 7;

  /** Receives each change in the harts' external interrupt inputs. */
  public interface Target {
    void setExternalInterrupt(int hart, boolean machineMode, boolean pending);
  }

  private final Target target;
  private final boolean[] signalled;
  private int[] priorities = new int[SOURCES + 1];
  private int[] thresholds;
  private long[] enabled;
  private long pending;
  private long claimed;

  /** Requests made during service, which wait at the gateway until it is complete. */
  private long held;

  public Plic(int harts, Target target) {
    this.target = target;
    signalled = new boolean[2 * harts];
    thresholds = new int[2 * harts];
    enabled = new long[2 * harts];
  }

  /** The input for the device that has this source number. */
  public InterruptLine line(int source) {
    if (source < 1 || source > SOURCES) {
      throw new IllegalArgumentException("no interrupt source " + source);
    }
    long bit = 1L << source;
    return new InterruptLine() {
      @Override
      public void set(boolean level) {
        if ((claimed & bit) != 0) {
          held = level ? held | bit : held & ~bit;
        } else if (level && (pending & bit) == 0) {
          // Only a claim clears this, even if the line falls.
          pending |= bit;
          signalHarts();
        }
      }
    };
  }

  @Override
  public boolean accepts(long offset, int size) {
    return size == 4 && offset % 4 == 0;
  }

  @Override
  public long read(long offset, int size) {
    if (offset < PENDING) {
      return isPriority(offset) ? priorities[(int) (offset / 4)] : 0;
    }
    if (offset < ENABLES) {
      return word(pending, offset - PENDING);
    }
    int context = context(offset);
    if (context < 0) {
      return 0;
    }
    if (offset < CONTEXTS) {
      return word(enabled[context], offset % ENABLE_STRIDE);
    }
    return switch ((int) (offset % CONTEXT_STRIDE)) {
      case THRESHOLD -> thresholds[context];
      case CLAIM -> claim(context);
      default -> 0;
    };
  }

  @Override
  public boolean readChangesState(long offset) {
    return offset >= CONTEXTS
        && offset % CONTEXT_STRIDE == CLAIM
        && context(offset) >= 0
        && mostUrgent(context(offset), 0) != 0;
  }

  @Override
  public void write(long offset, int size, long value) {
    long word = value & 0xffffffffL;
    int context = context(offset);
    if (isPriority(offset)) {
      priorities[(int) (offset / 4)] = (int) word & MAX_PRIORITY;
    } else if (context < 0) {
      return;
    } else if (offset < CONTEXTS) {
      enable(context, offset % ENABLE_STRIDE, word);
    } else if (offset % CONTEXT_STRIDE == THRESHOLD) {
      thresholds[context] = (int) word & MAX_PRIORITY;
    } else if (offset % CONTEXT_STRIDE == CLAIM && word <= SOURCES) {
      complete(1L << word & enabled[context]);
    }
    signalHarts();
  }

  @Override
  public Runnable checkpoint() {
    int[] savedPriorities = priorities.clone();
    int[] savedThresholds = thresholds.clone();
    long[] savedEnabled = enabled.clone();
    long savedPending = pending;
    long savedClaimed = claimed;
    long savedHeld = held;
    return () -> {
      priorities = savedPriorities.clone();
      thresholds = savedThresholds.clone();
      enabled = savedEnabled.clone();
      pending = savedPending;
      claimed = savedClaimed;
      held = savedHeld;
      signalHarts();
    };
  }

  private static boolean isPriority(long offset) {
    return offset >= 4 && offset / 4 <= SOURCES;
  }

  /** The context that owns the register at this offset, or -1. */
  private int context(long offset) {
    if (offset < ENABLES) {
      return -1;
    }
    long context =
        offset < CONTEXTS
            ? (offset - ENABLES) / ENABLE_STRIDE
            : (offset - CONTEXTS) / CONTEXT_STRIDE;
    return context < enabled.length ? (int) context : -1;
  }

  private static long word(long sources, long byteOffset) {
    return byteOffset < Long.BYTES ? (sources >>> (8 * byteOffset)) & 0xffffffffL : 0;
  }

  private void enable(int context, long byteOffset, long word) {
    if (byteOffset < Long.BYTES) {
      long others = enabled[context] & ~(0xffffffffL << (8 * byteOffset));
      enabled[context] = (others | (word << (8 * byteOffset))) & ~1L; // There is no source 0.
    }
  }

  private void complete(long sourceBit) {
    pending |= held & sourceBit;
    held &= ~sourceBit;
    claimed &= ~sourceBit;
  }

  /** The threshold masks only the interrupt, so a hart may raise it and poll. */
  private int claim(int context) {
    int source = mostUrgent(context, 0);
    if (source != 0) {
      pending &= ~(1L << source);
      claimed |= 1L << source;
      signalHarts();
    }
    return source;
  }

  /** The most urgent source above a priority, or 0. The lower number wins a tie. */
  private int mostUrgent(int context, int threshold) {
    int best = 0;
    int bestPriority = threshold;
    for (long rest = pending & enabled[context]; rest != 0; rest &= rest - 1) {
      int source = Long.numberOfTrailingZeros(rest);
      if (priorities[source] > bestPriority) {
        best = source;
        bestPriority = priorities[source];
      }
    }
    return best;
  }

  private void signalHarts() {
    for (int context = 0; context < signalled.length; context++) {
      boolean level = mostUrgent(context, thresholds[context]) != 0;
      if (level != signalled[context]) {
        signalled[context] = level;
        target.setExternalInterrupt(context / 2, context % 2 == 0, level);
      }
    }
  }
}
