package emu.machine;

import emu.internal.machine.Clock;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.device.virtio.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A RISC-V computer with a kernel loaded.
 *
 * <pre>{@code
 * try (Emulator emulator = Emulator.boot(Path.of("best-fit.img"))) {
 *   emulator.awaitLine("check_alloc_page() succeeded!");
 *   long pages = emulator.readLong(emulator.symbol("npage"));
 * }
 * }</pre>
 *
 * <p>The guest runs only inside {@link #run} and the {@code await} methods, on the caller's thread.
 * All times are guest time, in which an instruction takes 10 ns and idling costs the host nothing,
 * so the same calls give the same results on any host. A wait throws {@link GuestException} as soon
 * as the guest can go no further, when the {@linkplain #setWaitLimit wait limit} runs out, or if
 * the thread is interrupted.
 *
 * <p>One thread may use an emulator at a time. Emulators share nothing, so many can run at once.
 */
public final class Emulator implements AutoCloseable {
  private final Transcript transcript = new Transcript();
  private final Machine machine;
  private final Runner runner;
  private final Inspector inspector;
  private Duration waitLimit = Duration.ofSeconds(60);
  private boolean closed;

  private Emulator(MachineConfig config) throws IOException {
    try {
      machine = Machine.create(config, transcript);
    } catch (SetupException e) {
      throw new IOException(e.getMessage(), e);
    }
    runner = new Runner(machine, transcript);
    inspector = new Inspector(machine);
  }

  /**
   * Loads a kernel into the usual machine: one hart, 128 MiB and the built-in SBI firmware.
   *
   * @param image a raw image or ELF, compressed or not, or an archive that holds one
   * @throws IOException if it cannot be read, or is no kernel for this machine
   */
  public static Emulator boot(Path image) throws IOException {
    return builder(image).boot();
  }

  /** Starts to describe a machine that differs from the one that {@link #boot} gives. */
  public static Builder builder(Path image) {
    return new Builder(image);
  }

  /** Sets how much guest time each later wait may take. At first it is 60 seconds. */
  public void setWaitLimit(Duration guestTime) {
    waitLimit = notNegative(guestTime);
  }

  /**
   * Runs until the guest has printed a whole line that contains a text. Like {@link #awaitText}, it
   * looks at everything after the last match, and the guest may run a little past the new one.
   *
   * @return the line, without its ending
   */
  public String awaitLine(String text) {
    if (text.contains("\n")) {
      throw new IllegalArgumentException("a line holds no line break; use awaitText");
    }
    return awaitOutput(text, true, "a line with \"" + text + "\"");
  }

  /**
   * Runs until the guest has printed a text, such as a prompt, that need not end a line.
   *
   * @return all that was printed after the last match, up to and including this one
   */
  public String awaitText(String text) {
    return awaitOutput(text, false, "\"" + text + "\"");
  }

  private String awaitOutput(String text, boolean wholeLine, String goal) {
    requireOpen();
    if (text.contains("\r")) {
      throw new IllegalArgumentException("the console's carriage returns are dropped; use \\n");
    }
    transcript.lookFor(text, wholeLine, machine::pauseAfterThisStep);
    try {
      if (!transcript.hasMatch()) {
        runner.await(waitLimit, goal, stop -> transcript.hasMatch());
      }
      return transcript.takeMatch();
    } finally {
      transcript.stopLooking();
    }
  }

  /**
   * Runs until a hart is about to execute the instruction at a virtual address, as a breakpoint
   * does. Calling it again runs to the next visit.
   *
   * @return the number of that hart
   */
  public int awaitAddress(long address) {
    requireOpen();
    machine.setBreakpoints(List.of(address));
    try {
      String goal = "a hart to reach " + inspector.describe(address);
      runner.await(waitLimit, goal, stop -> stop.reason() == Stop.Reason.BREAKPOINT);
      return machine.currentHart().id;
    } finally {
      machine.setBreakpoints(List.of());
    }
  }

  /**
   * Runs until the guest can go no further.
   *
   * @return how it ended, which is never {@link GuestState#RUNNING}
   */
  public GuestState awaitEnd() {
    requireOpen();
    runner.await(waitLimit, "the guest to end", stop -> runner.state() != GuestState.RUNNING);
    return runner.state();
  }

  /** Runs for so much guest time, or less if the guest ends, and says where it then stands. */
  public GuestState run(Duration guestTime) {
    requireOpen();
    runner.run(notNegative(guestTime), "time to pass", stop -> false);
    return runner.state();
  }

  /**
   * Queues console input, as UTF-8. The guest gets it a line at a time as it runs, so none is lost.
   * Write {@code \n} for the Enter key.
   */
  public void type(String text) {
    requireOpen();
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    machine.console.input.host.offer(bytes, 0, bytes.length);
  }

  /** All that the guest has printed, read as UTF-8, without carriage returns. */
  public String console() {
    return transcript.all();
  }

  /** The guest time since power-on. */
  public Duration guestTime() {
    return Duration.ofNanos(Clock.NANOS_PER_CYCLE).multipliedBy(machine.clock.cycles());
  }

  /**
   * The link address of a kernel function or variable.
   *
   * @throws GuestException if there is no such symbol
   */
  public long symbol(String name) {
    return inspector.symbol(name);
  }

  /**
   * Reads virtual memory through the page table of the hart that ran last, ignoring permissions.
   * The kernel's link addresses work before paging is on, too. Reading never changes a run.
   *
   * @throws GuestException if part of it is not mapped to memory
   */
  public byte[] readBytes(long address, int length) {
    return inspector.readVirtual(address, length);
  }

  /** Reads a little-endian 32-bit word, as {@link #readBytes} does. */
  public int readInt(long address) {
    return littleEndian(address, Integer.BYTES).getInt();
  }

  /** Reads a little-endian 64-bit word, as {@link #readBytes} does. */
  public long readLong(long address) {
    return littleEndian(address, Long.BYTES).getLong();
  }

  private ByteBuffer littleEndian(long address, int length) {
    return ByteBuffer.wrap(readBytes(address, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Reads RAM, which starts at 0x80000000, by physical address.
   *
   * @throws GuestException if part of it is outside RAM
   */
  public byte[] readPhysical(long address, int length) {
    return inspector.readPhysical(address, length);
  }

  /** Reads a register of the hart that ran last: see {@link #register(int, String)}. */
  public long register(String name) {
    return register(machine.currentHart().id, name);
  }

  /**
   * Reads a register of one hart. A floating-point register gives its bits.
   *
   * @param name in lower case, such as {@code pc}, {@code a0}, {@code x10}, {@code fa0} or {@code
   *     satp}
   * @throws IllegalArgumentException if there is no such hart or register
   */
  public long register(int hart, String name) {
    return inspector.register(hart, name);
  }

  /** Closes the disks. The guest can run no more, but its console and memory can still be read. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        machine.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the emulator is closed");
    }
  }

  private static Duration notNegative(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the time is negative: " + time);
    }
    return time;
  }

  /** Describes a machine. Nothing is checked or opened until {@link #boot}. */
  public static final class Builder {
    private final List<Consumer<MachineConfig>> settings = new ArrayList<>();

    private Builder(Path image) {
      Objects.requireNonNull(image);
      settings.add(config -> config.image = image);
    }

    /** Names the ELF of a raw image. One that lies beside the image is found without this. */
    public Builder symbols(Path elf) {
      Objects.requireNonNull(elf);
      return with(config -> config.symbols = elf);
    }

    /** Picks the kernel from an archive that holds several. */
    public Builder member(String name) {
      Objects.requireNonNull(name);
      return with(config -> config.member = name);
    }

    /**
     * Sets the size of RAM, from 4 to 65,536 MiB. The host pays only for what the guest touches.
     */
    public Builder memoryMib(int mebibytes) {
      return with(config -> config.memory = (long) mebibytes << 20);
    }

    /** Sets the number of harts, from 1 to 8. */
    public Builder harts(int count) {
      return with(config -> config.harts = count);
    }

    /** With any seed but 0, harts switch at random points: the same ones for the same seed. */
    public Builder seed(long seed) {
      return with(config -> config.seed = seed);
    }

    /** Starts the kernel in M-mode at 0x80000000, as xv6 expects. */
    public Builder noFirmware() {
      return with(config -> config.firmware = MachineConfig.Firmware.NONE);
    }

    /** Adds a virtio disk in the next slot. Writes stay in memory, so the file never changes. */
    public Builder disk(Path file) {
      Objects.requireNonNull(file);
      return with(
          config ->
              config.drives.add(
                  new MachineConfig.Drive(file, Disk.Mode.SNAPSHOT, config.drives.size())));
    }

    private Builder with(Consumer<MachineConfig> setting) {
      settings.add(setting);
      return this;
    }

    /**
     * Builds the machine, stopped before its first instruction. Each call gives a new one.
     *
     * @throws IOException if a file cannot be used, or the machine cannot be built as described
     */
    public Emulator boot() throws IOException {
      MachineConfig config = new MachineConfig();
      settings.forEach(setting -> setting.accept(config));
      return new Emulator(config);
    }
  }
}
