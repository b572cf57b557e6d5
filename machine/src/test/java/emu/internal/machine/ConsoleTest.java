package emu.internal.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.guests.CrossCompiler;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsoleTest {
  @TempDir Path directory;

  @OnBothEngines
  void aLongPasteArrivesWholeAndInOrder(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("shell", engine));
    StringBuilder expected = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      rig.type("echo 行 " + i + "\n");
      expected.append("$ echo 行 " + i + "\r\n行 " + i + "\r\n");
    }
    rig.type("exit\n");
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(100).reason());
    assertEquals(expected + "$ exit\r\n", rig.output());
  }

  @OnBothEngines
  void aGuestThatWaitsForInputHaltsOnlyOnceInputHasEnded(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("shell", engine));
    rig.machine.console.input.host.setOpen(true);
    assertEquals(Stop.Reason.GUEST_TIME, rig.runToSecond(5).reason());
    rig.type("echo unfinished");
    rig.machine.console.input.host.setOpen(false);
    assertEquals(Stop.Reason.HALTED, rig.runToSecond(10).reason());
    assertEquals("$ echo unfinished", rig.output());
  }

  @OnBothEngines
  void theEndlessPromptIsShownOnceAndCountsAsHalted(EngineMode engine) throws IOException {
    for (String guest : List.of("rule10-monitor", "panic-monitor")) {
      Rig rig = new Rig(Rig.guest(guest, engine));
      assertEquals(Stop.Reason.HALTED, rig.runToSecond(10).reason());
      rig.machine.close();
      assertTrue(rig.output().endsWith("monitor.\r\nK> "), rig.output());
    }
  }

  @OnBothEngines
  void theEndlessPromptStillTakesCommands(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("rule10-monitor", engine));
    rig.type("help\nexit\n");
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(10).reason());
    assertEquals(
        "Welcome to the kernel monitor.\r\nK> help\r\nUnknown command 'help'\r\nK> exit\r\n",
        rig.output());
  }

  @OnBothEngines
  void repeatedOutputFromAGuestThatIsGettingSomewhereIsAllPrinted(EngineMode engine) {
    MachineConfig config = new MachineConfig();
    config.engine = engine;
    config.image =
        CrossCompiler.in(directory)
            .assembleElf(
                "dots",
                """
                li s0, 50000
                1: li a7, 1; li a0, '.'; ecall; li a7, 2; ecall
                addi s0, s0, -1; bnez s0, 1b
                j .
                """);
    Rig rig = new Rig(config);
    assertEquals(Stop.Reason.HALTED, rig.runToSecond(10).reason());
    assertEquals(50000, rig.output().length());
  }

  @OnBothEngines
  void inputWakesASleepingHartThroughThePlic(EngineMode engine) {
    String echo =
        """
        li s0, 0x10000000; li s1, 0xc200004; li a0, 1
        li a1, 0xc000028; sw a0, (a1); sb a0, 1(s0)
        li a1, 0xc002000; li a0, 1 << 10; sw a0, (a1)
        li a0, 0x800; csrw mie, a0
        1: wfi; lw s2, (s1)
        2: lbu a0, 5(s0); andi a0, a0, 1; beqz a0, 3f; lbu a0, (s0); sb a0, (s0); j 2b
        3: sw s2, (s1); j 1b
        """;
    String text = ("x".repeat(100) + "\n").repeat(20);
    Rig rig = new Rig(Rig.assembled(directory, engine, echo));
    rig.type(text);
    assertEquals(Stop.Reason.HALTED, rig.runToSecond(100).reason());
    assertEquals(text, rig.output());
  }

  @OnBothEngines
  void theDebugConsoleReadsInput(EngineMode engine) {
    Rig rig = new Rig(Rig.guest("sbi-dbcn", engine));
    rig.type("abc");
    assertEquals(Stop.Reason.POWER_OFF, rig.runToSecond(10).reason());
    assertTrue(rig.output().contains("read \"abc\""), rig.output());
  }

  @Test
  void aStreamThatFailsEndsTheRun() throws IOException, SetupException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    try (Machine machine = Machine.create(Rig.guest("timer", EngineMode.AUTO), closed)) {
      assertEquals(Stop.Reason.OUTPUT_FAILED, machine.run(new RunLimits()).reason());
      assertNotNull(machine.console.output.failure());
    }
  }
}
