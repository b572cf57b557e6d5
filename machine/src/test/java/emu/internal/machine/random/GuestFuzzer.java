package emu.internal.machine.random;

import static org.junit.jupiter.api.Assertions.assertEquals;

import emu.internal.core.EngineMode;
import emu.internal.core.csr.Csr;
import emu.internal.core.csr.Status;
import emu.internal.core.isa.Format;
import emu.internal.core.isa.Op;
import emu.internal.core.isa.Registers;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.Rig;
import emu.internal.machine.Stop;
import emu.internal.machine.board.MemoryMap;
import emu.internal.machine.device.virtio.Disk;
import emu.internal.mmu.Bus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Any bytes run as a guest without harming the host, and alike on both engines.
 *
 * <p>The first byte chooses the machine. The rest are its code, and also the disk's queue and a
 * list of device accesses. Left alone such code would die at once, so a handler skips what traps,
 * and the registers start out pointing at RAM and devices.
 */
public final class GuestFuzzer {
  private static final int LONGEST_INPUT = 4096;
  private static final int ACCESS_BYTES = 8;
  private static final int SLICES = 16;
  private static final int STEPS_PER_SLICE = 1000;
  private static final long CODE = MemoryMap.KERNEL_BASE + 0x1000;
  private static final long QUEUE = MemoryMap.KERNEL_BASE + 0x4000;
  private static final long VIRTIO = MemoryMap.VIRTIO.base;
  private static final int HANDLER_SCRATCH = 31;
  private static final Path DISK = emptyDisk();

  private static final long[] PLACES = {
    VIRTIO,
    VIRTIO + 0x50,
    VIRTIO + 0x1000,
    MemoryMap.UART.base,
    MemoryMap.CLINT.base,
    MemoryMap.CLINT.base + 0x4000,
    MemoryMap.CLINT.base + 0xbff8,
    MemoryMap.PLIC.base,
    MemoryMap.PLIC.base + 0x2000,
    MemoryMap.PLIC.base + 0x200000,
    MemoryMap.PLIC.base + 0x201000,
    MemoryMap.TEST_FINISHER.base,
    MemoryMap.BOOT_ROM.base,
    MemoryMap.RAM_BASE + MachineConfig.MIN_MEMORY - 4,
    CODE,
    QUEUE
  };

  /** For a7: legacy calls, then Base, TIME, IPI, RFENCE, HSM and DBCN. */
  private static final int[] SBI_EXTENSIONS = {
    1, 4, 0x10, 0x54494d45, 0x735049, 0x52464e43, 0x48534d, 0x4442434e
  };

  private GuestFuzzer() {}

  /** Noise, and runs of valid instructions with random operands. */
  public static List<byte[]> seeds() {
    Dice dice = new Dice(1);
    List<Op> common = Dice.opsOf(Format.LOAD, Format.STORE, Format.SYSTEM, Format.BRANCH);
    List<Op> csrOps = Dice.opsOf(Format.CSR, Format.CSR_IMMEDIATE);
    List<byte[]> seeds = new ArrayList<>();
    for (int seed = 0; seed < 32; seed++) {
      ByteBuffer bytes = ByteBuffer.allocate(1 + 256).order(ByteOrder.LITTLE_ENDIAN);
      bytes.put((byte) dice.bits());
      while (bytes.hasRemaining()) {
        Op op = dice.pick(dice.pick(List.of(common, csrOps, List.of(Op.values()))));
        int operands = dice.bits() & (common.contains(op) ? 0x03ffffff : -1);
        if (csrOps.contains(op)) {
          operands = (operands & 0xfffff) | dice.pick(List.of(Csr.values())).number << 20;
        }
        bytes.putInt(seed % 8 == 0 ? dice.bits() : op.match | (operands & ~op.format.mask));
      }
      seeds.add(bytes.array());
    }
    return seeds;
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length < 2) {
      return;
    }
    byte[] bytes = Arrays.copyOfRange(input, 1, Math.min(input.length, LONGEST_INPUT));
    assertEquals(
        Map.of(),
        Rig.differences(
            run(input[0], bytes, EngineMode.INTERPRETER), run(input[0], bytes, EngineMode.JIT)));
  }

  private static Map<String, String> run(int choices, byte[] bytes, EngineMode engine)
      throws IOException {
    boolean supervisor = (choices & 1) != 0;
    MachineConfig config = new MachineConfig();
    config.firmware = supervisor ? MachineConfig.Firmware.BUILT_IN : MachineConfig.Firmware.NONE;
    config.legacyVirtio = (choices & 2) != 0;
    config.harts = (choices & 4) == 0 ? 1 : 3;
    config.seed = choices & 8;
    config.memory = MachineConfig.MIN_MEMORY;
    config.engine = engine;
    config.drives.add(new MachineConfig.Drive(DISK, Disk.Mode.SNAPSHOT, 0));
    Rig rig = new Rig(config);
    try (Machine machine = rig.machine) {
      long entry = supervisor ? MemoryMap.KERNEL_BASE : MemoryMap.RAM_BASE;
      write(machine, entry, startUp(entry, supervisor, choices >> 4 & 7, bytes.length));
      write(machine, CODE, bytes);
      prepareDisk(machine, bytes);
      rig.type("typed\nahead\n");
      ByteBuffer accesses = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      List<Stop> stops = new ArrayList<>();
      for (int slice = 0; slice < SLICES; slice++) {
        stops.add(rig.runToStep(machine.steps() + STEPS_PER_SLICE));
        for (int i = 0; i < 4 && accesses.remaining() >= ACCESS_BYTES; i++) {
          accessDevice(machine.bus, accesses);
        }
        machine.guestChanged();
      }
      Map<String, String> state = rig.state();
      state.put("stops", stops.toString());
      return state;
    }
  }

  private static byte[] startUp(long entry, boolean supervisor, int extension, int codeBytes) {
    Csr epc = supervisor ? Csr.SEPC : Csr.MEPC;
    Assembler asm = new Assembler(entry, 1024, () -> false);
    Assembler.Forward start = asm.jumpForward();
    long handler = asm.here();
    // Resume after the trap, wrapping round to the start of the code.
    asm.csr(Op.CSRRS, HANDLER_SCRATCH, epc, 0);
    asm.immediate(Op.ADDI, HANDLER_SCRATCH, HANDLER_SCRATCH, 4);
    int spareBits = Long.numberOfLeadingZeros(Math.max(4, codeBytes) - 1);
    asm.immediate(Op.SLLI, HANDLER_SCRATCH, HANDLER_SCRATCH, spareBits);
    asm.immediate(Op.SRLI, HANDLER_SCRATCH, HANDLER_SCRATCH, spareBits);
    for (long rest = CODE; rest != 0; rest &= rest - 1) {
      asm.immediate(Op.BSETI, HANDLER_SCRATCH, HANDLER_SCRATCH, Long.numberOfTrailingZeros(rest));
    }
    asm.csr(Op.CSRRW, 0, epc, HANDLER_SCRATCH);
    asm.emit((supervisor ? Op.SRET : Op.MRET).match);
    start.land();
    asm.load(HANDLER_SCRATCH, handler);
    asm.csr(Op.CSRRW, 0, supervisor ? Csr.STVEC : Csr.MTVEC, HANDLER_SCRATCH);
    asm.load(HANDLER_SCRATCH, Status.FS);
    asm.csr(Op.CSRRS, 0, Csr.SSTATUS, HANDLER_SCRATCH);
    for (int x = 1; x < HANDLER_SCRATCH; x++) {
      asm.load(x, PLACES[x % PLACES.length]);
    }
    asm.load(Registers.A0, 1);
    asm.load(Registers.A1, CODE);
    asm.load(Registers.A2, 0);
    asm.load(Registers.A6, 0);
    asm.load(Registers.A7, SBI_EXTENSIONS[extension]);
    asm.load(HANDLER_SCRATCH, CODE);
    asm.immediate(Op.JALR, 0, HANDLER_SCRATCH, 0);
    return asm.bytes();
  }

  /** Offers one sound read, and damages it with the input's last few bytes. */
  private static void prepareDisk(Machine machine, byte[] bytes) {
    ByteBuffer queue = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
    queue.putLong(QUEUE + 0xc0).putInt(16).putInt(0x10001);
    queue.putLong(CODE + 0x40).putInt(512).putInt(0x20003);
    queue.putLong(QUEUE + 0xd0).putInt(1).putInt(2);
    queue.putInt(0x80, 0x10000);
    for (int i = bytes.length - 2; i >= Math.max(0, bytes.length - 8); i -= 2) {
      queue.put(bytes[i] & 0xff, bytes[i + 1]);
    }
    write(machine, QUEUE, queue.array());
    // Page size, queue size, the legacy page, the three modern addresses, ready, and status.
    int[] registers = {0x28, 0x38, 0x40, 0x80, 0x90, 0xa0, 0x44, 0x70};
    long[] values = {4096, 8, QUEUE >> 12, QUEUE, QUEUE + 0x80, QUEUE + 0x1000, 1, 0xf};
    for (int i = 0; i < registers.length; i++) {
      machine.bus.write(VIRTIO + registers[i], 4, values[i]);
    }
  }

  private static void accessDevice(Bus bus, ByteBuffer accesses) {
    long value = accesses.getInt();
    int kind = accesses.get();
    int shift = accesses.get() & 63;
    int offset = accesses.getChar();
    int size = (kind & 0x40) == 0 ? 4 : 1 << (kind >> 4 & 3);
    long address = PLACES[kind & 15] + (offset >> 8 & ~(size - 1) & (offset & 0xff));
    if (bus.answers(address, size)) {
      bus.read(address, size);
      bus.write(address, size, value >> shift);
    }
    bus.write(VIRTIO + 0x50, 4, kind & 0x80);
  }

  private static void write(Machine machine, long address, byte[] bytes) {
    machine.ram.write(address, bytes, 0, bytes.length);
  }

  private static Path emptyDisk() {
    try {
      Path file = Files.write(Files.createTempFile("emu-fuzz", ".img"), new byte[1 << 16]);
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
