package emu.internal.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Instruction;
import emu.internal.core.isa.Op;
import emu.internal.machine.VirtualMemory;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Privilege;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls each benchmark once, and checks that it does the work by which its time is divided. */
class BenchmarksTest {
  private static final int A0 = 10;
  private static final int USER_ECALL = 8;

  private static Guest setUp(GuestBenchmark benchmark, EngineMode engine) throws Exception {
    benchmark.engine = engine;
    benchmark.setUp();
    return benchmark.guest;
  }

  /** Set-up runs the first round. */
  private static long measuredRounds(Guest guest) {
    return guest.hart.registers[GuestLoop.COUNTER] - 1;
  }

  @Test
  void decodeSeesAMixOfRealInstructions() throws Exception {
    DecodeBenchmark benchmark = new DecodeBenchmark();
    benchmark.setUp();
    List<Instruction> decoded = Arrays.asList(benchmark.instruction());
    assertFalse(decoded.stream().anyMatch(instruction -> instruction.op == Op.ILLEGAL));
    assertTrue(decoded.stream().map(instruction -> instruction.op).distinct().count() > 20);
    assertEquals(2, decoded.stream().map(instruction -> instruction.length).distinct().count());
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void aluComputesEveryRound(EngineMode engine) throws Exception {
    AluBenchmark benchmark = new AluBenchmark();
    Guest guest = setUp(benchmark, engine);
    benchmark.instruction();
    long random = 1;
    long sum = 0;
    for (int round = 0; round <= AluBenchmark.ROUNDS; round++) {
      random ^= random << 13;
      random ^= random >>> 7;
      random ^= random << 17;
      sum += random;
    }
    assertEquals(AluBenchmark.ROUNDS, measuredRounds(guest));
    assertEquals(sum, guest.hart.registers[A0 + 1]);
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void tlbHitKeepsEveryPageCached(EngineMode engine) throws Exception {
    TlbHitBenchmark benchmark = new TlbHitBenchmark();
    Guest guest = setUp(benchmark, engine);
    benchmark.load();
    assertWentRound(guest, TlbHitBenchmark.ROUNDS, TlbHitBenchmark.STRIDE);
    assertEquals(PointerRing.PAGES, cachedPages(guest, TlbHitBenchmark.STRIDE));
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERPRETER", "JIT"})
  void pageWalkKeepsOnlyTheLastPageCached(EngineMode engine) throws Exception {
    PageWalkBenchmark benchmark = new PageWalkBenchmark();
    Guest guest = setUp(benchmark, engine);
    benchmark.load();
    assertWentRound(guest, PageWalkBenchmark.ROUNDS, PageWalkBenchmark.STRIDE);
    assertEquals(1, cachedPages(guest, PageWalkBenchmark.STRIDE));
  }

  private static void assertWentRound(Guest guest, int rounds, long stride) {
    assertEquals(rounds, measuredRounds(guest));
    int page = (rounds + 1) * PointerRing.LOADS_PER_ROUND % PointerRing.PAGES;
    assertEquals(PointerRing.link(page, stride), guest.hart.registers[A0]);
  }

  private static long cachedPages(Guest guest, long stride) {
    Set<Long> ring = new HashSet<>();
    for (int page = 0; page < PointerRing.PAGES; page++) {
      ring.add(PointerRing.link(page, stride) & -Frame.SIZE);
    }
    return guest.machine.tlb.entries(guest.hart.mmu.dataSpace()).stream()
        .filter(entry -> ring.contains(entry.virtualPage()))
        .count();
  }

  @ParameterizedTest
  @CsvSource({"INTERPRETER,false", "INTERPRETER,true", "JIT,false", "JIT,true"})
  void trapGoesFromUserModeAndBack(EngineMode engine, boolean switchSatp) throws Exception {
    TrapBenchmark benchmark = new TrapBenchmark();
    benchmark.switchSatp = switchSatp;
    Guest guest = setUp(benchmark, engine);
    long trapsBefore = guest.hart.traps.log.count();
    benchmark.roundTrip();
    assertEquals(TrapBenchmark.TRIPS, measuredRounds(guest));
    assertEquals(TrapBenchmark.TRIPS, guest.hart.traps.log.count() - trapsBefore);
    assertEquals(USER_ECALL, guest.hart.csrs.get(Csr.SCAUSE));
    assertEquals(Privilege.USER, guest.hart.privilege);

    long userSatp = guest.hart.csrs.get(Csr.SATP);
    guest.run(5);
    assertEquals(Privilege.SUPERVISOR, guest.hart.privilege);
    assertEquals(switchSatp, guest.hart.csrs.get(Csr.SATP) != userSatp);
  }

  @ParameterizedTest
  @CsvSource({
    "INTERPRETER,first-fit", "INTERPRETER,best-fit", "INTERPRETER,buddy", "INTERPRETER,slub",
    "JIT,first-fit", "JIT,best-fit", "JIT,buddy", "JIT,slub"
  })
  void theNamedAllocatorAllocates(EngineMode engine, String allocator) throws Exception {
    AllocatorBenchmark benchmark = new AllocatorBenchmark();
    benchmark.allocator = allocator;
    Guest guest = setUp(benchmark, engine);
    long retired = guest.hart.retired();
    long addressSum = sumOfAllocatedAddresses(guest);
    benchmark.instruction();
    assertEquals(AllocatorBenchmark.INSTRUCTIONS, guest.hart.retired() - retired);
    assertNotEquals(addressSum, sumOfAllocatedAddresses(guest));
    assertTrue(guest.console().contains(allocator.replace('-', '_') + "_pmm_manager"));
  }

  /** The second field of the guest's {@code struct churn}. */
  private static long sumOfAllocatedAddresses(Guest guest) {
    long state = guest.machine.kernel().symbols().find("state").address();
    return new VirtualMemory(guest.machine, guest.hart).read(state + Long.BYTES, 8).orElseThrow();
  }

  @Test
  void aLoopThatChangesNothingIsRefused() throws Exception {
    Guest idle = new GuestLoop(EngineMode.INTERPRETER, "", "li s0, 0").enter();
    assertThrows(IllegalStateException.class, () -> idle.run(100_000_000));
  }
}
