package emu.internal.benchmarks;

import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** A guest load whose translation is in the TLB. The score is per load. */
public class TlbHitBenchmark extends GuestBenchmark {
  static final int ROUNDS = 1 << 15;
  static final long STRIDE = Frame.SIZE;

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
