package emu.internal.cli;

import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import emu.internal.machine.board.MemoryMap;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** The entry point of {@code bin/qemu-system-riscv64}: the same emulator behind QEMU's options. */
public final class QemuMain implements Main.FrontEnd {
  /** QEMU's exit code for any error of its own. */
  private static final int ERROR = 1;

  private static final long HOLD_MILLIS = 500;

  /** A shorter CPU limit could kill us while console bytes are held. */
  private static final long SHORTEST_LIMIT_TO_HOLD = 10;

  private static final int ELF_MAGIC = 0x464c457f;
  private static final int ELF_ENTRY_OFFSET = 24;

  private QemuMain() {}

  public static void main(String[] args) {
    Main.exitAfter(new QemuMain(), args);
  }

  @Override
  public int run(String[] args) {
    try {
      if (args.length == 0) {
        throw new SetupException("there is nothing to run; give -kernel FILE, or see -help");
      }
      QemuOptions options = QemuOptions.parse(args);
      if (options.answer != null) {
        System.out.print(options.answer);
        return ExitCode.OK;
      }
      return boot(options);
    } catch (SetupException e) {
      Messages.say(String.valueOf(e.getMessage()).replace("raise --memory", "raise -m"));
      return ERROR;
    }
  }

  private static int boot(QemuOptions options) throws SetupException {
    MachineConfig config = options.config;
    // QEMU loaded no firmware by default until 5.1, and xv6 of those years names none.
    if (!options.firmwareGiven && config.image != null && startsAtRamBase(config.image)) {
      config.firmware = MachineConfig.Firmware.NONE;
    }
    Session session = new Session(config);
    session.gdb = options.gdb;
    session.monitorOnKeyboard = options.monitorOnKeyboard;
    session.readsInput = options.serial == QemuOptions.Serial.STDIO;
    if (options.logItems != null) {
      session.tools.add(TraceOptions.forQemu(options.logItems, options.logFile));
    }

    // Someone who types has all the time that they want, as on a server that limits every process.
    boolean interactive = session.readsInput && Terminal.ofStandardInput() != null;
    long cpuLimit = interactive ? CpuLimit.NONE : CpuLimit.seconds();
    session.limits.paceIdle = session.readsInput || cpuLimit == CpuLimit.NONE;
    if (cpuLimit != CpuLimit.NONE) {
      CpuLimit.apply(cpuLimit, session.limits);
    }

    Stop stop;
    CleanExitOnSignal signals = CleanExitOnSignal.install(session);
    try (OutputStream elsewhere = openSerial(options, cpuLimit)) {
      if (options.serial != QemuOptions.Serial.STDIO) {
        session.console = elsewhere;
      }
      stop = session.run().stop();
    } catch (IOException e) {
      throw new SetupException(
          "-serial: cannot write the console: " + e.getMessage() + "; send it somewhere else");
    } finally {
      signals.runEnded();
    }
    if (stop.reason() == Stop.Reason.GUEST_TIME) {
      Messages.say("the guest has used up the CPU limit of " + cpuLimit + " s (ulimit -t)");
    }
    // As on QEMU, only the guest's own report makes a run fail; a crash does not.
    return stop.reason() == Stop.Reason.FAILURE ? stop.code() : ExitCode.OK;
  }

  private static OutputStream openSerial(QemuOptions options, long cpuLimit) throws IOException {
    if (options.consoleFile == null) {
      return OutputStream.nullOutputStream();
    }
    OutputStream file = new FileOutputStream(options.consoleFile.toFile());
    // A script with GDB knows when to read the file. One without goes by the clock.
    boolean readByTheClock = options.gdb == null && cpuLimit >= SHORTEST_LIMIT_TO_HOLD;
    return readByTheClock ? new HeldStart(file, HOLD_MILLIS) : file;
  }

  private static boolean startsAtRamBase(Path kernel) {
    // A pipe can be read only once.
    if (!kernel.toFile().isFile()) {
      return false;
    }
    ByteBuffer header = ByteBuffer.allocate(ELF_ENTRY_OFFSET + Long.BYTES);
    try (InputStream in = new FileInputStream(kernel.toFile())) {
      header.put(in.readNBytes(header.capacity())).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException loaderWillSayWhy) {
      return false;
    }
    return header.getInt(0) == ELF_MAGIC && header.getLong(ELF_ENTRY_OFFSET) == MemoryMap.RAM_BASE;
  }
}
