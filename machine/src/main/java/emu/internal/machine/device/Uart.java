package emu.internal.machine.device;

import emu.internal.mmu.Device;
import emu.internal.mmu.Restorable;
import java.util.Arrays;

/**
 * A 16550A serial port of unlimited speed.
 *
 * <p>A byte is sent the moment that it is written. Input waits in the host's {@link SerialPort}
 * until the guest reads it, so neither a long paste nor a FIFO reset loses any. Waiting input
 * interrupts at once, as a time-out if it is short of the trigger level. Only looped-back bytes
 * enter the receive FIFO.
 */
public final class Uart implements Device, Restorable {
  // Registers. The first two are the baud divisor while LCR_DIVISOR_ACCESS is set.
  private static final int DATA = 0;
  private static final int IER = 1;
  private static final int IIR_FCR = 2;
  private static final int LCR = 3;
  private static final int MCR = 4;
  private static final int LSR = 5;
  private static final int MSR = 6;
  private static final int SCRATCH = 7;
  private static final int DIVISOR_LOW = 8;
  private static final int DIVISOR_HIGH = 9;

  private static final int IER_RECEIVED = 0x01;
  private static final int IER_TRANSMITTED = 0x02;
  private static final int IER_LINE_STATUS = 0x04;
  private static final int IER_MODEM_STATUS = 0x08;

  private static final int IIR_MODEM_STATUS = 0x00;
  private static final int IIR_NONE = 0x01;
  private static final int IIR_TRANSMITTED = 0x02;
  private static final int IIR_RECEIVED = 0x04;
  private static final int IIR_LINE_STATUS = 0x06;
  private static final int IIR_TIMEOUT = 0x0c;
  private static final int IIR_FIFOS_ENABLED = 0xc0;

  private static final int FCR_ENABLE = 0x01;
  private static final int FCR_CLEAR_RECEIVER = 0x02;
  private static final int FCR_CLEAR_TRANSMITTER = 0x04;
  private static final int FCR_TRIGGER = 0xc0;
  private static final int[] TRIGGER_LEVELS = {1, 4, 8, 14};

  private static final int LCR_DIVISOR_ACCESS = 0x80;

  private static final int MCR_DTR = 0x01;
  private static final int MCR_RTS = 0x02;
  private static final int MCR_OUT1 = 0x04;
  private static final int MCR_OUT2 = 0x08;
  private static final int MCR_LOOPBACK = 0x10;

  private static final int LSR_DATA_READY = 0x01;
  private static final int LSR_OVERRUN = 0x02;
  private static final int LSR_TRANSMITTER_IDLE = 0x60;

  // Each modem input has a "changed" bit four places below it.
  private static final int MSR_CTS = 0x10;
  private static final int MSR_DSR = 0x20;
  private static final int MSR_RING = 0x40;
  private static final int MSR_CARRIER = 0x80;

  private static final int FIFO_BYTES = 16;
  private static final int DIVISOR_FOR_9600_BAUD = 12;

  private final SerialPort port;
  private final InterruptLine line;

  /** What each register remembers: of LSR and MSR, only the bits that a read clears. */
  private int[] stored = new int[DIVISOR_HIGH + 1];

  /** The receive FIFO. The array is replaced, never changed. */
  private byte[] looped = {};

  private boolean transmitterEmptied;

  public Uart(SerialPort port, InterruptLine line) {
    this.port = port;
    this.line = line;
    stored[MCR] = MCR_OUT2;
    stored[DIVISOR_LOW] = DIVISOR_FOR_9600_BAUD;
  }

  /** To be called when host input arrives, or is taken by something other than this device. */
  public void inputChanged() {
    int cause = cause();
    // Any other cause has made its request already, and must not make another.
    if (cause == IIR_RECEIVED || cause == IIR_NONE) {
      line.set(cause == IIR_RECEIVED);
    }
  }

  @Override
  public long read(long offset, int size) {
    int register = register(offset);
    return switch (register) {
      case DATA -> receive();
      case IIR_FCR -> identifyInterrupt();
      case LSR -> takeStatus(LSR) | LSR_TRANSMITTER_IDLE | (dataReady() ? LSR_DATA_READY : 0);
      case MSR -> takeStatus(MSR) | modemInputs();
      default -> stored[register];
    };
  }

  @Override
  public boolean readChangesState(long offset) {
    int register = register(offset);
    return switch (register) {
      case DATA -> dataReady();
      case IIR_FCR -> cause() == IIR_TRANSMITTED;
      case LSR, MSR -> stored[register] != 0;
      default -> false;
    };
  }

  @Override
  public void write(long offset, int size, long value) {
    int register = register(offset);
    int b = (int) value & 0xff;
    switch (register) {
      case DATA -> transmit(b);
      case IER -> enableInterrupts(b & 0x0f);
      case IIR_FCR -> controlFifos(b);
      case MCR -> controlModem(b & 0x1f);
      case LSR, MSR -> {}
      default -> stored[register] = b;
    }
  }

  /** The port's waiting input belongs to the host, and is not part of the checkpoint. */
  @Override
  public Runnable checkpoint() {
    int[] savedRegisters = stored.clone();
    byte[] savedFifo = looped;
    boolean savedEmptied = transmitterEmptied;
    return () -> {
      stored = savedRegisters.clone();
      looped = savedFifo;
      transmitterEmptied = savedEmptied;
    };
  }

  private int register(long offset) {
    int register = (int) offset & SCRATCH;
    return register <= IER && isSet(LCR, LCR_DIVISOR_ACCESS) ? DIVISOR_LOW + register : register;
  }

  private boolean isSet(int register, int bit) {
    return (stored[register] & bit) != 0;
  }

  private boolean dataReady() {
    return waiting() > 0;
  }

  private int waiting() {
    return looped.length + (isSet(MCR, MCR_LOOPBACK) ? 0 : port.waiting());
  }

  private int receive() {
    if (!dataReady()) {
      return 0;
    }
    int b;
    if (looped.length > 0) {
      b = looped[0];
      looped = Arrays.copyOfRange(looped, 1, looped.length);
    } else {
      b = port.take();
    }
    updateLine();
    return b & 0xff;
  }

  private void transmit(int b) {
    if (isSet(MCR, MCR_LOOPBACK)) {
      loopBack((byte) b);
    } else {
      port.put(b);
    }
    transmitterEmptied = true;
    updateLine();
  }

  /** On overrun a full FIFO keeps its contents, but the lone holding register is overwritten. */
  private void loopBack(byte b) {
    boolean fifo = isSet(IIR_FCR, FCR_ENABLE);
    if (looped.length < (fifo ? FIFO_BYTES : 1)) {
      looped = Arrays.copyOf(looped, looped.length + 1);
      looped[looped.length - 1] = b;
    } else {
      stored[LSR] |= LSR_OVERRUN;
      looped = fifo ? looped : new byte[] {b};
    }
  }

  private void enableInterrupts(int enabled) {
    if (enabled != stored[IER]) {
      // Linux starts each transmission by enabling this interrupt on an idle transmitter.
      transmitterEmptied |= (enabled & ~stored[IER] & IER_TRANSMITTED) != 0;
      stored[IER] = enabled;
      updateLine();
    }
  }

  private void controlFifos(int written) {
    // The other bits count only in a write that enables the FIFOs.
    int command = (written & FCR_ENABLE) != 0 ? written : 0;
    boolean switched = ((command ^ stored[IIR_FCR]) & FCR_ENABLE) != 0;
    if (switched || (command & FCR_CLEAR_RECEIVER) != 0) {
      looped = new byte[0];
    }
    transmitterEmptied |= switched || (command & FCR_CLEAR_TRANSMITTER) != 0;
    stored[IIR_FCR] = command & (FCR_ENABLE | FCR_TRIGGER);
    updateLine();
  }

  private void controlModem(int outputs) {
    int before = modemInputs();
    stored[MCR] = outputs;
    int after = modemInputs();
    // The ring indicator counts only as it falls.
    stored[MSR] |= ((before ^ after) & ~(after & MSR_RING)) >> 4;
    updateLine();
  }

  private int modemInputs() {
    if (!isSet(MCR, MCR_LOOPBACK)) {
      return MSR_CTS | MSR_DSR | MSR_CARRIER;
    }
    return (isSet(MCR, MCR_RTS) ? MSR_CTS : 0)
        | (isSet(MCR, MCR_DTR) ? MSR_DSR : 0)
        | (isSet(MCR, MCR_OUT1) ? MSR_RING : 0)
        | (isSet(MCR, MCR_OUT2) ? MSR_CARRIER : 0);
  }

  private int takeStatus(int register) {
    int status = stored[register];
    if (status != 0) {
      stored[register] = 0;
      updateLine();
    }
    return status;
  }

  private int identifyInterrupt() {
    int cause = cause();
    if (cause == IIR_TRANSMITTED) {
      transmitterEmptied = false;
      updateLine();
    } else if (cause == IIR_RECEIVED && waiting() < TRIGGER_LEVELS[stored[IIR_FCR] >> 6]) {
      cause = IIR_TIMEOUT;
    }
    return cause | (isSet(IIR_FCR, FCR_ENABLE) ? IIR_FIFOS_ENABLED : 0);
  }

  /** The most urgent of the enabled interrupts. */
  private int cause() {
    if (isSet(IER, IER_LINE_STATUS) && stored[LSR] != 0) {
      return IIR_LINE_STATUS;
    }
    if (isSet(IER, IER_RECEIVED) && dataReady()) {
      return IIR_RECEIVED;
    }
    if (isSet(IER, IER_TRANSMITTED) && transmitterEmptied) {
      return IIR_TRANSMITTED;
    }
    return isSet(IER, IER_MODEM_STATUS) && stored[MSR] != 0 ? IIR_MODEM_STATUS : IIR_NONE;
  }

  /** Called only when something has happened: a handler that merely polls is not called again. */
  private void updateLine() {
    line.set(cause() != IIR_NONE);
  }
}
