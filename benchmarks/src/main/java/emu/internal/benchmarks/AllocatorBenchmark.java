package emu.internal.benchmarks;

import emu.internal.guests.Guests;
import emu.internal.machine.SetupException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** The lab2 kernel allocating and freeing at random. The score is per guest instruction. */
public class AllocatorBenchmark extends GuestBenchmark {
  static final int INSTRUCTIONS = 1 << 20;

  @Param({"first-fit", "best-fit", "buddy", "slub"})
  public String allocator = "";

  @Override
  Guest start() throws SetupException {
    Guest kernel = new Guest(Guests.built("churn-" + allocator + ".elf"), engine);
    kernel.runUntil(() -> kernel.console().contains("churning"), INSTRUCTIONS);
    return kernel;
  }

  @Benchmark
  @OperationsPerInvocation(INSTRUCTIONS)
  public void instruction() {
    guest.run(INSTRUCTIONS);
  }
}
