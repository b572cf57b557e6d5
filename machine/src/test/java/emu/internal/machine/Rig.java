package emu.internal.machine;

import static java.nio.charset.StandardCharsets.UTF_8;

import emu.internal.core.EngineMode;
import emu.internal.core.Hart;
import emu.internal.core.csr.Csr;
import emu.internal.core.isa.Registers;
import emu.internal.guests.CrossCompiler;
import emu.internal.guests.Guests;
import emu.internal.machine.board.MemoryMap;
import emu.internal.mmu.Frame;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** A machine under test, with its console in memory. */
public final class Rig {
  private static final int MOST_OUTPUT = 1 << 20;

  public final Machine machine;
  private final ByteArrayOutputStream console =
      new ByteArrayOutputStream() {
        @Override
        public synchronized void write(byte[] bytes, int offset, int length) {
          super.write(bytes, offset, Math.min(length, MOST_OUTPUT - size()));
        }
      };

  public Rig(MachineConfig config) {
    try {
      machine = Machine.create(config, console);
    } catch (SetupException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  /** For one of the guests in test-images, under the built-in firmware. */
  public static MachineConfig guest(String name, EngineMode engine) {
    MachineConfig config = new MachineConfig();
    config.image = Guests.built(name + ".elf");
    config.engine = engine;
    return config;
  }

  /** For a program that starts in M-mode at the start of RAM. */
  public static MachineConfig bare(Path image, EngineMode engine) {
    MachineConfig config = new MachineConfig();
    config.image = image;
    config.firmware = MachineConfig.Firmware.NONE;
    config.engine = engine;
    return config;
  }

  /** For M-mode assembly, which may end with {@code j power_off}. */
  public static MachineConfig assembled(Path directory, EngineMode engine, String assembly) {
    String powerOff = "power_off: li t0, 0x100000; li t1, 0x5555; sw t1, (t0)";
    CrossCompiler compiler = CrossCompiler.in(directory).at(MemoryMap.RAM_BASE);
    return bare(compiler.assembleElf("guest", assembly + "\n.text\n" + powerOff), engine);
  }

  public Stop runToStep(long step) {
    RunLimits limits = new RunLimits();
    limits.steps = step;
    return machine.run(limits);
  }

  public Stop runToSecond(double second) {
    RunLimits limits = new RunLimits();
    limits.cycles = Clock.cyclesIn(second);
    return machine.run(limits);
  }

  public void type(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    machine.console.input.host.offer(bytes, 0, bytes.length);
  }

  /** The state, with enough of RAM to cover a small kernel. */
  public Map<String, String> state() {
    return state(4 << 20);
  }

  public String output() {
    return console.toString(UTF_8);
  }

  /** Every register and counter, the console, and a checksum of each page at the start of RAM. */
  public Map<String, String> state(int ramBytes) {
    Map<String, String> state = new LinkedHashMap<>();
    state.put("cycles", Long.toString(machine.clock.cycles()));
    state.put("console", output());
    for (Hart hart : machine.harts) {
      String prefix = "hart " + hart.id + " ";
      state.put(prefix + "pc", Long.toHexString(hart.pc));
      state.put(prefix + "mode", hart.privilege + " " + hart.state);
      state.put(prefix + "steps", hart.steps() + ", retiring " + hart.retired());
      state.put(prefix + "reservation", Long.toHexString(hart.reservation));
      for (int i = 0; i < Registers.DISCARD; i++) {
        String name = i < Registers.F0 ? "x" + i : "f" + (i - Registers.F0);
        state.put(prefix + name, Long.toHexString(hart.registers[i]));
      }
      for (Csr csr : Csr.values()) {
        state.put(prefix + Csr.nameOf(csr.number), Long.toHexString(hart.csrs.read(csr.number)));
      }
    }
    for (long at = MemoryMap.RAM_BASE; at < MemoryMap.RAM_BASE + ramBytes; at += Frame.SIZE) {
      Frame frame = machine.ram.existingFrame(at);
      long checksum = 0;
      for (int offset = 0; frame != null && offset < Frame.SIZE; offset += Long.BYTES) {
        checksum = Long.rotateLeft(checksum * 31, 5) + frame.read(offset, Long.BYTES);
      }
      if (checksum != 0) {
        state.put("page " + Long.toHexString(at), Long.toHexString(checksum));
      }
    }
    return state;
  }

  /** The entries in which two states differ. */
  public static Map<String, String> differences(
      Map<String, String> expected, Map<String, String> actual) {
    Map<String, String> differences = new TreeMap<>();
    Set<String> names = new HashSet<>(expected.keySet());
    names.addAll(actual.keySet());
    for (String name : names) {
      if (!Objects.equals(expected.get(name), actual.get(name))) {
        differences.put(name, actual.get(name) + " instead of " + expected.get(name));
      }
    }
    return differences;
  }
}
