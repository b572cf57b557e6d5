package emu.internal.machine.device.virtio;

import static emu.internal.machine.device.virtio.MmioRegister.CONFIG;
import static emu.internal.machine.device.virtio.MmioRegister.DEVICE_FEATURES;
import static emu.internal.machine.device.virtio.MmioRegister.DEVICE_FEATURES_SELECT;
import static emu.internal.machine.device.virtio.MmioRegister.DEVICE_ID;
import static emu.internal.machine.device.virtio.MmioRegister.DRIVER_FEATURES;
import static emu.internal.machine.device.virtio.MmioRegister.DRIVER_FEATURES_SELECT;
import static emu.internal.machine.device.virtio.MmioRegister.INTERRUPT_ACK;
import static emu.internal.machine.device.virtio.MmioRegister.INTERRUPT_STATUS;
import static emu.internal.machine.device.virtio.MmioRegister.LEGACY_PAGE_SIZE;
import static emu.internal.machine.device.virtio.MmioRegister.LEGACY_QUEUE_ALIGN;
import static emu.internal.machine.device.virtio.MmioRegister.LEGACY_QUEUE_PAGE;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_AVAILABLE;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_DESCRIPTORS;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_NOTIFY;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_READY;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_SELECT;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_SIZE;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_SIZE_MAX;
import static emu.internal.machine.device.virtio.MmioRegister.QUEUE_USED;
import static emu.internal.machine.device.virtio.MmioRegister.SHARED_MEMORY;
import static emu.internal.machine.device.virtio.MmioRegister.STATUS;

import emu.internal.machine.device.InterruptLine;
import emu.internal.mmu.Device;
import emu.internal.mmu.DmaMemory;
import emu.internal.mmu.Restorable;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A block device on the virtio MMIO transport, legacy (version 1) or modern (version 2).
 *
 * <p>Requests are finished before the store that announces them, so a run does not depend on the
 * speed of the host's disk. A driver that does not accept VIRTIO_F_VERSION_1 is served under the
 * lenient legacy rules on either transport, since xv6 drives a modern device without it.
 */
public final class VirtioMmio implements Device, Restorable {
  private static final long FEATURE_ANY_LAYOUT = 1L << 27;
  private static final long FEATURE_INDIRECT_DESCRIPTORS = 1L << 28;
  private static final long FEATURE_VERSION_1 = 1L << 32;

  private static final int STATUS_DRIVER_OK = 4;
  private static final int STATUS_FEATURES_OK = 8;
  private static final int STATUS_NEEDS_RESET = 64;

  private static final int INTERRUPT_USED_BUFFER = 1;
  private static final int INTERRUPT_CONFIGURATION = 2;

  private static final int DEFAULT_QUEUE_ALIGN = 4096;

  private final boolean legacy;
  private final DmaMemory memory;
  private final InterruptLine line;
  private final BlockRequests requests;

  /** The value of each register, by offset / 4. */
  private int[] registers = new int[CONFIG / 4];

  /** How many requests have been finished, modulo 2^16: the position in both rings. */
  private int finished;

  private long accepted;

  private @Nullable String lastError;
  private @Nullable Consumer<String> errorListener;

  public VirtioMmio(boolean legacy, DmaMemory memory, InterruptLine line, Disk disk) {
    this.legacy = legacy;
    this.memory = memory;
    this.line = line;
    requests = new BlockRequests(disk);
    resetRegisters();
  }

  /** Why the device last broke down or the host last failed a request, in words for the user. */
  public @Nullable String lastError() {
    return lastError;
  }

  /** The listener hears each error as it happens. */
  public void setErrorListener(@Nullable Consumer<String> listener) {
    errorListener = listener;
  }

  private void report(String error) {
    lastError = error;
    if (errorListener != null) {
      errorListener.accept(error);
    }
  }

  @Override
  public long read(long offset, int size) {
    if (offset >= CONFIG) {
      return requests.readConfiguration(offset - CONFIG, size);
    }
    return isRegister(offset, size) ? Integer.toUnsignedLong(readRegister((int) offset)) : 0;
  }

  @Override
  public void write(long offset, int size, long value) {
    if (isRegister(offset, size)) {
      writeRegister((int) offset, (int) value);
    }
  }

  /** The {@link Disk} has checkpoints of its own. */
  @Override
  public Runnable checkpoint() {
    int[] savedRegisters = registers.clone();
    int savedFinished = finished;
    long savedAccepted = accepted;
    String savedError = lastError;
    return () -> {
      registers = savedRegisters.clone();
      finished = savedFinished;
      accepted = savedAccepted;
      lastError = savedError;
    };
  }

  private static boolean isRegister(long offset, int size) {
    return size == 4 && offset % 4 == 0 && offset >= 0 && offset < CONFIG;
  }

  private int readRegister(int register) {
    boolean queueExists = get(QUEUE_SELECT) == 0;
    return switch (register) {
      case DEVICE_ID -> BlockRequests.DEVICE_ID;
      case DEVICE_FEATURES -> featureWord(get(DEVICE_FEATURES_SELECT));
      case QUEUE_SIZE_MAX -> queueExists ? VirtQueue.MAX_SIZE : 0;
      case LEGACY_QUEUE_PAGE, QUEUE_READY -> queueExists ? get(register) : 0;
      case INTERRUPT_STATUS, STATUS -> get(register);
      case SHARED_MEMORY, SHARED_MEMORY + 4, SHARED_MEMORY + 8, SHARED_MEMORY + 12 -> -1;
      default -> MmioRegister.identify(register, legacy);
    };
  }

  private long offered() {
    long transport =
        FEATURE_INDIRECT_DESCRIPTORS | (legacy ? FEATURE_ANY_LAYOUT : FEATURE_VERSION_1);
    return transport | requests.features();
  }

  private int featureWord(int index) {
    return index == 0 || index == 1 ? (int) (offered() >>> (32 * index)) : 0;
  }

  private void acceptFeatures(int index, int word) {
    if (index == 0 || index == 1) {
      long mask = 0xffffffffL << (32 * index);
      accepted = (accepted & ~mask) | ((long) word << (32 * index) & mask);
    }
  }

  private boolean driverIsModern() {
    return (accepted & offered() & FEATURE_VERSION_1) != 0;
  }

  private boolean isLive() {
    return get(queueSwitch()) != 0
        && (get(STATUS) & STATUS_NEEDS_RESET) == 0
        && (!driverIsModern() || (get(STATUS) & STATUS_DRIVER_OK) != 0);
  }

  private void writeRegister(int register, int value) {
    switch (register) {
      case DEVICE_FEATURES_SELECT, DRIVER_FEATURES_SELECT, LEGACY_PAGE_SIZE, QUEUE_SELECT ->
          set(register, value);
      case DRIVER_FEATURES -> acceptFeatures(get(DRIVER_FEATURES_SELECT), value);
      case QUEUE_NOTIFY -> {
        if (value == 0 && isLive()) {
          serveQueue();
        }
      }
      case INTERRUPT_ACK -> setInterrupts(get(INTERRUPT_STATUS) & ~value);
      case STATUS -> {
        if ((value & 0xff) == 0) {
          resetRegisters();
          setInterrupts(0);
        } else {
          int refused = driverIsModern() && (accepted & ~offered()) != 0 ? STATUS_FEATURES_OK : 0;
          set(STATUS, (value & 0xff & ~refused) | (get(STATUS) & STATUS_NEEDS_RESET));
        }
      }
      default -> {
        if (get(QUEUE_SELECT) == 0) {
          configureQueue(register, value);
        }
      }
    }
  }

  private void configureQueue(int register, int value) {
    switch (register) {
      case QUEUE_SIZE,
          LEGACY_QUEUE_ALIGN,
          QUEUE_DESCRIPTORS,
          QUEUE_DESCRIPTORS + 4,
          QUEUE_AVAILABLE,
          QUEUE_AVAILABLE + 4,
          QUEUE_USED,
          QUEUE_USED + 4 ->
          set(register, value);
      default -> {
        if (register == queueSwitch()) {
          set(register, value);
          finished = value == 0 ? 0 : finished;
        }
      }
    }
  }

  /** The register that is not zero while the queue is in use. */
  private int queueSwitch() {
    return legacy ? LEGACY_QUEUE_PAGE : QUEUE_READY;
  }

  private void resetRegisters() {
    int pageSize = get(LEGACY_PAGE_SIZE); // Linux sets this once, before it resets the device.
    registers = new int[registers.length];
    set(LEGACY_PAGE_SIZE, pageSize);
    set(LEGACY_QUEUE_ALIGN, DEFAULT_QUEUE_ALIGN); // xv6 never sets it.
    set(QUEUE_SIZE, VirtQueue.MAX_SIZE);
    finished = 0;
    accepted = 0;
  }

  private void serveQueue() {
    int raised = 0;
    try {
      VirtQueue queue = queue();
      for (int waiting = queue.waiting(finished); waiting > 0; waiting--) {
        DescriptorChain chain = queue.chainAt(finished);
        serve(chain);
        finished = queue.finish(finished, chain);
        raised |= queue.wantsInterrupt() ? INTERRUPT_USED_BUFFER : 0;
      }
    } catch (MalformedQueueException e) {
      report("the virtio disk stopped because " + e.getMessage());
      set(STATUS, get(STATUS) | STATUS_NEEDS_RESET);
      raised |= (get(STATUS) & STATUS_DRIVER_OK) != 0 ? INTERRUPT_CONFIGURATION : 0;
    }
    if (raised != 0) {
      setInterrupts(get(INTERRUPT_STATUS) | raised);
    }
  }

  private void serve(DescriptorChain chain) throws MalformedQueueException {
    try {
      requests.serve(chain, accepted);
    } catch (IOException e) {
      report(String.valueOf(e.getMessage()));
      BlockRequests.fail(chain);
    }
  }

  private VirtQueue queue() throws MalformedQueueException {
    if (legacy) {
      long start = unsigned(LEGACY_QUEUE_PAGE) * Math.max(1, unsigned(LEGACY_PAGE_SIZE));
      return VirtQueue.contiguous(memory, get(QUEUE_SIZE), start, unsigned(LEGACY_QUEUE_ALIGN));
    }
    return new VirtQueue(
        memory,
        get(QUEUE_SIZE),
        address(QUEUE_DESCRIPTORS),
        address(QUEUE_AVAILABLE),
        address(QUEUE_USED));
  }

  private void setInterrupts(int causes) {
    set(INTERRUPT_STATUS, causes);
    line.set(causes != 0);
  }

  private long address(int register) {
    return unsigned(register) | (unsigned(register + 4) << 32);
  }

  private long unsigned(int register) {
    return Integer.toUnsignedLong(get(register));
  }

  private int get(int register) {
    return registers[register / 4];
  }

  private void set(int register, int value) {
    registers[register / 4] = value;
  }
}
