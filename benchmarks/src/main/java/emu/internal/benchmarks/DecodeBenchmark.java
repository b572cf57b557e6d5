package emu.internal.benchmarks;

import emu.internal.core.EngineMode;
import emu.internal.core.isa.Decoder;
import emu.internal.core.isa.Instruction;
import emu.internal.guests.Guests;
import emu.internal.loader.Symbol;
import emu.internal.machine.SetupException;
import emu.internal.machine.VirtualMemory;
import java.util.Objects;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/**
 * Decoding a kernel's own mix of full and compressed instructions. The score is per instruction.
 */
public class DecodeBenchmark extends Defaults {
  static final int INSTRUCTIONS = 2048;

  private final int[] fetched = new int[INSTRUCTIONS];
  private final Instruction[] decoded = new Instruction[INSTRUCTIONS];

  @Setup
  public void setUp() throws SetupException {
    Guest guest = new Guest(Guests.built("churn-slub.elf"), EngineMode.INTERPRETER);
    VirtualMemory memory = new VirtualMemory(guest.machine, guest.hart);
    int count = 0;
    for (Symbol symbol : Objects.requireNonNull(guest.machine.kernel()).symbols().all()) {
      long offset = 0;
      while (symbol.function() && offset < symbol.size() && count < INSTRUCTIONS) {
        int bits = (int) memory.read(symbol.address() + offset, Integer.BYTES).orElseThrow();
        fetched[count++] = bits;
        offset += Decoder.length(bits);
      }
    }
    if (count < INSTRUCTIONS) {
      throw new IllegalStateException("the kernel has only " + count + " instructions");
    }
  }

  @Benchmark
  @OperationsPerInvocation(INSTRUCTIONS)
  public Instruction[] instruction() {
    for (int i = 0; i < INSTRUCTIONS; i++) {
      decoded[i] = Decoder.decode(fetched[i]);
    }
    return decoded;
  }
}
