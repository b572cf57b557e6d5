package emu.internal.benchmarks;

import emu.internal.machine.SetupException;
import emu.internal.mmu.Frame;
import emu.internal.mmu.Pte;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** An {@code ecall} from U-mode, a minimal handler and its {@code sret}. The score is per trip. */
public class TrapBenchmark extends GuestBenchmark {
  static final int TRIPS = 1 << 14;

  private static final long USER_PAGE = GuestLoop.CODE + Frame.SIZE;
  private static final long KERNEL_ROOT_TABLE = GuestLoop.ROOT_TABLE + (1 << 20);

  /** Goes to the loop, which is on the next page, in U-mode. */
  private static final String KERNEL =
      """
        csrr s1, satp
        li s2, %#x
        la t0, handler
        csrw stvec, t0
        la t0, loop
        csrw sepc, t0
        li t0, 0x100  # sstatus.SPP
        csrc sstatus, t0
        sret
      handler:
      %s
        csrr t0, sepc
        addi t0, t0, 4
        csrw sepc, t0
      %s
        sret
        .balign 4096
      """;

  /** Whether the handler goes to an address space of its own and back, as xv6's does. */
  @Param({"false", "true"})
  public boolean switchSatp;

  @Override
  Guest start() throws IOException, SetupException {
    String kernel =
        KERNEL.formatted(PageTables.satp(KERNEL_ROOT_TABLE), switchTo("s2"), switchTo("s1"));
    GuestLoop loop = new GuestLoop(engine, kernel, "ecall");
    loop.tables.map(USER_PAGE, USER_PAGE, Pte.USER | Pte.EXECUTE);
    loop.mapCode(KERNEL_ROOT_TABLE);
    return loop.enter();
  }

  private String switchTo(String register) {
    return switchSatp ? "sfence.vma\ncsrw satp, " + register + "\nsfence.vma" : "";
  }

  @Benchmark
  @OperationsPerInvocation(TRIPS)
  public void roundTrip() {
    int handlerSteps = switchSatp ? 10 : 4;
    guest.run((long) TRIPS * (1 + handlerSteps + GuestLoop.OVERHEAD));
  }
}
