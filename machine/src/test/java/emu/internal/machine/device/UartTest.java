package emu.internal.machine.device;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The UART as a kernel meets it: behind the PLIC. */
class UartTest implements SerialPort {
  private static final int DATA = 0;
  private static final int IER = 1;
  private static final int IIR = 2;
  private static final int FCR = 2;
  private static final int LCR = 3;
  private static final int MCR = 4;
  private static final int LSR = 5;
  private static final int MSR = 6;
  private static final int SCRATCH = 7;
  private static final int IRQ = 10;
  private static final int CLAIM = 0x201004;

  private final StringBuilder output = new StringBuilder();
  private final ArrayDeque<Integer> input = new ArrayDeque<>();
  private boolean interrupted;
  private final Plic plic = new Plic(1, (hart, machine, pending) -> interrupted = pending);
  private final Uart uart = new Uart(this, plic.line(IRQ));

  @Override
  public void put(int b) {
    output.append((char) b);
  }

  @Override
  public int waiting() {
    return input.size();
  }

  @Override
  public int take() {
    return input.isEmpty() ? -1 : input.remove();
  }

  @BeforeEach
  void routeInterrupts() {
    plic.write(4 * IRQ, 4, 1);
    plic.write(0x2080, 4, 1 << IRQ);
  }

  @Test
  void bytesAreSentUnchangedAndTheTransmitterIsAlwaysIdle() {
    set(DATA, 0xe4);
    set(DATA, '\n');
    assertEquals("\u00e4\n", output.toString());
    assertEquals(0x60, get(LSR));
    assertFalse(interrupted);
  }

  @Test
  void theDivisorHidesDataAndInterruptEnable() {
    type("a");
    set(LCR, 0x80);
    set(DATA, 3);
    set(IER, 0xff);
    assertEquals(3, get(DATA));
    assertEquals(0xff, get(IER));
    set(LCR, 3);
    assertEquals(0, get(IER));
    assertEquals('a', get(DATA));
    assertEquals("", output.toString());
  }

  @Test
  void aKernelThatNeverReadsIirIsInterruptedOnceForEachByteSent() {
    set(IER, 3);
    assertEquals(1, serve(() -> get(LSR)));
    set(DATA, 'a');
    assertEquals(1, serve(() -> get(LSR)));
    uart.inputChanged();
    assertFalse(interrupted);
    type("b");
    assertEquals(2, serve(this::drain)); // Taking the byte repeats the standing transmit request.
  }

  @Test
  void aKernelThatSendsOneByteForEachInterruptIsNeverLeftWaiting() {
    set(IER, 3);
    serve(
        () -> {
          get(IIR);
          if (output.length() < 50) {
            set(DATA, 'x');
          }
        });
    assertEquals(50, output.length());
  }

  @Test
  void enablingTheTransmitInterruptAgainRaisesItAgain() {
    set(FCR, 1);
    for (int i = 0; i < 2; i++) {
      set(IER, 2);
      assertTrue(interrupted);
      assertEquals(IRQ, plic.read(CLAIM, 4));
      assertEquals(0xc2, get(IIR));
      assertEquals(0xc1, get(IIR));
      plic.write(CLAIM, 4, IRQ);
      assertFalse(interrupted);
      set(IER, 0);
    }
  }

  @Test
  void aLongPasteSurvivesAFifoResetAndAHandlerThatTakesOneByte() {
    String paste = "0123456789".repeat(9);
    type(paste);
    set(FCR, 0xc7);
    set(IER, 1);
    StringBuilder received = new StringBuilder();
    serve(() -> received.append((char) get(DATA)));
    assertEquals(paste, received.toString());
  }

  @Test
  void inputTakenByFirmwareLeavesAnInterruptWithNoCause() {
    set(IER, 1);
    type("a");
    assertTrue(interrupted);
    take();
    uart.inputChanged();
    assertEquals(IRQ, plic.read(CLAIM, 4));
    assertEquals(1, get(IIR));
    plic.write(CLAIM, 4, IRQ);
    assertFalse(interrupted);
  }

  @Test
  void loopbackCutsOffTheHostAndOverrunsAfterSixteenBytes() {
    type("h");
    set(FCR, 1);
    set(MCR, 0x10);
    for (char c = 'A'; c <= 'Q'; c++) {
      set(DATA, c);
    }
    assertEquals(0x63, get(LSR));
    assertEquals("ABCDEFGHIJKLMNOP", drain());
    set(MCR, 0);
    assertEquals("h", drain());
    assertEquals("", output.toString());
  }

  @Test
  void loopbackJoinsModemOutputsToInputsAndNotesChanges() {
    assertEquals(0xb0, get(MSR));
    set(MCR, 0x1a);
    assertEquals(0x92, get(MSR));
    set(MCR, 0x1e);
    assertEquals(0xd0, get(MSR));
    set(MCR, 0x1a);
    assertEquals(0x94, get(MSR));
  }

  @Test
  void inputShortOfTheTriggerLevelIsReportedAsATimeOut() {
    set(FCR, 0x41);
    set(IER, 1);
    type("abcd");
    assertEquals(0xc4, get(IIR));
    get(DATA);
    assertEquals(0xcc, get(IIR));
    set(FCR, 0x40);
    assertEquals(0x04, get(IIR));
  }

  @Test
  void causesAreReportedMostUrgentFirst() {
    set(MCR, 0x10);
    set(DATA, 1);
    set(DATA, 2);
    set(IER, 0xf);
    assertEquals(6, get(IIR));
    get(LSR);
    assertEquals(4, get(IIR));
    assertEquals(2, get(DATA));
    assertEquals(2, get(IIR));
    assertEquals(0, get(IIR));
    get(MSR);
    assertEquals(1, get(IIR));
  }

  @Test
  void aCheckpointCanBeRestoredRepeatedly() {
    set(MCR, 0x10);
    set(DATA, 'a');
    set(SCRATCH, 7);
    Runnable checkpoint = uart.checkpoint();
    for (int i = 0; i < 3; i++) {
      assertEquals(7, get(SCRATCH));
      assertEquals("a", drain());
      set(SCRATCH, 9);
      checkpoint.run();
    }
  }

  @Test
  void underRandomAccessAReadSaidToChangeNothingChangesNothing() {
    Random random = new Random(16550);
    for (int i = 0; i < 50_000; i++) {
      uart.write(random.nextInt(0x100), 1 << random.nextInt(4), random.nextLong());
      if (i % 50 == 0) {
        type("k");
      }
      int offset = random.nextInt(0x100);
      boolean changes = uart.readChangesState(offset);
      int waiting = input.size();
      long first = get(offset);
      assertTrue(changes || (first == get(offset) && waiting == input.size()));
    }
  }

  @Test
  void pollingAnEmptyPortChangesNothing() {
    for (int register = 0; register < 8; register++) {
      assertFalse(uart.readChangesState(register));
    }
    type("a");
    assertFalse(uart.readChangesState(LSR));
    assertTrue(uart.readChangesState(DATA));
  }

  /** Runs the handler for as long as the hart is interrupted, and returns how often that was. */
  private int serve(Runnable handler) {
    int count = 0;
    while (interrupted) {
      assertTrue(++count < 100, "interrupt storm");
      assertEquals(IRQ, plic.read(CLAIM, 4));
      handler.run();
      plic.write(CLAIM, 4, IRQ);
    }
    return count;
  }

  private String drain() {
    StringBuilder text = new StringBuilder();
    while ((get(LSR) & 1) != 0) {
      text.append((char) get(DATA));
    }
    return text.toString();
  }

  private void type(String text) {
    text.chars().forEach(input::add);
    uart.inputChanged();
  }

  private long get(int register) {
    return uart.read(register, 1);
  }

  private void set(int register, int value) {
    uart.write(register, 1, value);
  }
}
