package emu.internal.benchmarks;

import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Tlb;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** A guest load that misses the TLB, walks three levels and refills it. The score is per load. */
public class PageWalkBenchmark extends GuestBenchmark {
  static final int ROUNDS = 1 << 12;

  /**
   * {@code sfence.vma} evicts nothing from a coherent TLB, but pages this far apart share a slot.
   */
  static final long STRIDE = (long) Tlb.SLOTS * Frame.SIZE;

  @Override
  Guest start() throws IOException, SetupException {
    return PointerRing.start(engine, STRIDE);
  }

  @Benchmark
  @OperationsPerInvocation(ROUNDS * PointerRing.LOADS_PER_ROUND)
  public void load() {
    guest.run((long) ROUNDS * PointerRing.STEPS_PER_ROUND);
  }
}
