package emu.internal.benchmarks;

import emu.internal.machine.SetupException;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** Dispatch of register-to-register instructions. The score is per guest instruction. */
public class AluBenchmark extends GuestBenchmark {
  static final int ROUNDS = 1 << 16;

  private static final int INSTRUCTIONS = ROUNDS * (14 + GuestLoop.OVERHEAD);

  /** A xorshift generator feeds three sums, so that no compiler can drop or fold any of it. */
  private static final String BODY =
      """
      slli t0, a0, 13
      xor  a0, a0, t0
      srli t0, a0, 7
      xor  a0, a0, t0
      slli t0, a0, 17
      xor  a0, a0, t0
      add  a1, a1, a0
      sltu t1, a1, a0
      or   t1, t1, a0
      mul  t1, t1, a1
      addw a2, a2, t1
      srai t2, a0, 9
      andi t2, t2, 255
      sub  a3, a3, t2
      """;

  @Override
  Guest start() throws IOException, SetupException {
    return new GuestLoop(engine, "li a0, 1; li a1, 0", BODY).enter();
  }

  @Benchmark
  @OperationsPerInvocation(INSTRUCTIONS)
  public void instruction() {
    guest.run(INSTRUCTIONS);
  }
}
