package emu.internal.cli;

import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A QEMU command line, understood. Parsing opens nothing. It is written out by hand because QEMU's
 * syntax is its own, and because grading scripts give the emulator one second to start.
 */
final class QemuOptions {
  private static final int DEFAULT_GDB_PORT = 1234;
  private static final int HIGHEST_PORT = 65535;

  /** What {@code -cpu} may switch on, since it is on already. */
  private static final List<String> CPU_FEATURES =
      List.of("i", "m", "a", "f", "d", "c", "s", "u", "zba", "zbb", "zbs", "sstc", "mmu", "pmp");

  /** Where the guest's console goes. */
  enum Serial {
    STDIO,
    FILE,
    NOWHERE
  }

  final MachineConfig config = new MachineConfig();

  /** The answer to a question such as {@code -help}. If it is set, nothing is to run. */
  @Nullable String answer;

  boolean firmwareGiven;
  Serial serial = Serial.STDIO;
  @Nullable Path consoleFile;
  boolean monitorOnKeyboard;
  @Nullable GdbSettings gdb;
  @Nullable String logItems;
  @Nullable String logFile;

  private final String[] args;
  private final QemuDevices devices = new QemuDevices();
  private int next;
  private @Nullable String serialName;
  private boolean monitorRefused;
  private boolean waitAtStart;

  private QemuOptions(String[] args) {
    this.args = args;
    config.legacyVirtio = true;
  }

  static QemuOptions parse(String... args) throws SetupException {
    QemuOptions options = new QemuOptions(args);
    while (options.next < args.length && options.answer == null) {
      String word = args[options.next++];
      options.read(word.startsWith("--") ? word.substring(1) : word);
    }
    if (options.answer == null) {
      options.finish();
    }
    return options;
  }

  private void read(String option) throws SetupException {
    switch (option) {
      case "-h", "-help" -> answer = QemuHelp.usage();
      case "-version" -> answer = QemuHelp.version();
      case "-M", "-machine" -> machine(option);
      case "-cpu" -> cpu(option);
      case "-smp" -> harts(properties(option, "cpus"));
      case "-m" -> memory(properties(option, "size"));
      case "-bios" -> {
        config.setFirmware(path(option).toString(), Path.of(""));
        firmwareGiven = true;
      }
      case "-kernel" -> config.image = path(option);
      case "-initrd" -> config.initrd = path(option);
      case "-append" -> config.kernelArguments = value(option);
      case "-device" -> {
        if (!asksForList(QemuHelp.DEVICES)) {
          devices.addDevice(properties(option, "driver"));
        }
      }
      case "-drive" -> devices.addDrive(properties(option, ""));
      case "-snapshot" -> devices.snapshot = true;
      case "-global" -> global(properties(option, ""));
      case "-serial" -> serial(value(option));
      case "-monitor" -> {
        only(option, "use Ctrl-A C, or GDB's 'monitor' command", "none", "null");
        monitorRefused = true;
      }
      case "-no-reboot" -> config.noReboot = true;
      case "-s" -> gdb = new GdbSettings(null, DEFAULT_GDB_PORT, false);
      case "-S" -> waitAtStart = true;
      case "-gdb" -> gdb(properties(option, "address"));
      case "-d" -> logItems = value(option);
      case "-D" -> logFile = value(option);

      // These ask for what is so already.
      case "-nographic" -> {}
      case "-accel" -> only(option, "leave it out", "tcg");
      case "-display" -> only(option, "emu has no screen, so use -nographic", "none");
      case "-net", "-nic" -> only(option, "emu has no network, so use QEMU for this", "none");
      case "-parallel" -> only(option, QemuHelp.FROM_X86, "none", "null");
      default -> throw new SetupException(QemuHelp.refusalOf(option));
    }
  }

  private void finish() throws SetupException {
    if (config.image == null && (config.initrd != null || !config.kernelArguments.isEmpty())) {
      String option = config.initrd != null ? "-initrd" : "-append";
      throw new SetupException(option + " goes with -kernel; add -kernel FILE");
    }
    devices.applyTo(config);
    if (gdb != null) {
      gdb = new GdbSettings(gdb.host(), gdb.port(), waitAtStart);
    } else if (waitAtStart) {
      throw new SetupException("-S waits for GDB, which has no way in; add -s, or -gdb tcp::PORT");
    }
    monitorOnKeyboard =
        serial == Serial.STDIO && (!monitorRefused || "mon:stdio".equals(serialName));
  }

  private void machine(String option) throws SetupException {
    if (!asksForList(QemuHelp.MACHINES)) {
      QemuProperties machine = properties(option, "type");
      machine.takeOneOf("type", "virt");
      machine.takeOneOf("accel", "tcg");
      machine.takeOneOf("aia", "none");
      machine.takeFixedSwitch("aclint", false);
      machine.takeFixedSwitch("acpi", false);
      machine.finish();
    }
  }

  private void cpu(String option) throws SetupException {
    if (!asksForList(QemuHelp.CPUS)) {
      QemuProperties cpu = properties(option, "model");
      cpu.takeOneOf("model", "rv64", "any", "rv64gcsu-v1.10.0");
      for (String feature : CPU_FEATURES) {
        cpu.takeFixedSwitch(feature, true);
      }
      cpu.takeFixedSwitch("sv39", true);
      for (String absent : List.of("h", "v", "sv48", "sv57")) {
        cpu.takeFixedSwitch(absent, false);
      }
      cpu.finish();
    }
  }

  private void harts(QemuProperties smp) throws SetupException {
    long product = 1;
    for (String level : List.of("sockets", "cores", "threads")) {
      product *= hartCount(smp, smp.takeNumber(level, 1));
    }
    config.harts = hartCount(smp, smp.takeNumber("cpus", product));
    smp.finish();
  }

  private static int hartCount(QemuProperties smp, long count) throws SetupException {
    if (count < 1 || count > MachineConfig.MAX_HARTS) {
      throw smp.refusal("the machine has 1 to " + MachineConfig.MAX_HARTS + " harts");
    }
    return (int) count;
  }

  private void memory(QemuProperties memory) throws SetupException {
    String size = memory.require("size");
    memory.finish();
    try {
      config.memory = MachineConfig.parseMemory(size);
    } catch (SetupException e) {
      throw memory.refusal(String.valueOf(e.getMessage()));
    }
  }

  private void global(QemuProperties global) throws SetupException {
    String name = "virtio-mmio.force-legacy";
    String value = global.take(name);
    if (value == null && name.equals(global.take("driver") + "." + global.take("property"))) {
      value = global.require("value");
    }
    if (value == null) {
      throw global.refusal("emu has only " + name + "; leave this out");
    }
    config.legacyVirtio = global.isOn(name, value);
    global.finish();
  }

  /** The board has one UART, which belongs to the first {@code -serial}. */
  private void serial(String name) throws SetupException {
    boolean nowhere = name.equals("null") || name.equals("none");
    if (serialName != null) {
      if (!nowhere && !name.equals(serialName)) {
        throw new SetupException(
            "-serial " + name + ": the only UART goes to " + serialName + "; give -serial once");
      }
      return;
    }
    serialName = name;
    if (nowhere) {
      serial = Serial.NOWHERE;
    } else if (name.startsWith("file:") && !name.equals("file:")) {
      serial = Serial.FILE;
      consoleFile = MachineOptions.path(name.substring("file:".length()));
    } else if (!name.equals("stdio") && !name.equals("mon:stdio")) {
      throw new SetupException(
          "-serial " + name + " is not supported; use stdio, mon:stdio, file:PATH or null");
    }
  }

  private void gdb(QemuProperties device) throws SetupException {
    String address = device.require("address");
    // QEMU adds these to every TCP address for GDB itself.
    device.takeFixedSwitch("server", true);
    device.takeFixedSwitch("nowait", true);
    device.takeFixedSwitch("wait", false);
    device.takeFixedSwitch("nodelay", true);
    device.finish();
    if (address.equals("none")) {
      gdb = null;
      return;
    }
    int hostStart = "tcp:".length();
    int colon = address.lastIndexOf(':');
    int port = address.startsWith("tcp:") && colon >= hostStart ? port(address, colon + 1) : 0;
    if (port < 1 || port > HIGHEST_PORT) {
      throw device.refusal("write tcp::PORT or tcp:HOST:PORT, with a port from 1 to 65535");
    }
    String host = address.substring(hostStart, colon);
    if (host.startsWith("[") && host.endsWith("]")) {
      host = host.substring(1, host.length() - 1);
    }
    gdb = new GdbSettings(host.isEmpty() || host.equals("localhost") ? null : host, port, false);
  }

  private static int port(String address, int from) {
    try {
      return Integer.parseInt(address.substring(from));
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  private boolean asksForList(String list) {
    if (next < args.length && (args[next].equals("help") || args[next].equals("?"))) {
      answer = list;
    }
    return answer != null;
  }

  private void only(String option, String cure, String... allowed) throws SetupException {
    String value = value(option);
    if (!List.of(allowed).contains(value)) {
      throw new SetupException(option + " " + value + " is not supported; " + cure);
    }
  }

  private QemuProperties properties(String option, String impliedKey) throws SetupException {
    return new QemuProperties(option, value(option), impliedKey);
  }

  private Path path(String option) throws SetupException {
    String name = value(option);
    if (name.isEmpty()) {
      throw new SetupException(option + " needs a file name, and was given an empty one");
    }
    return MachineOptions.path(name);
  }

  private String value(String option) throws SetupException {
    if (next == args.length) {
      throw new SetupException(option + " needs a value; see -help");
    }
    return args[next++];
  }
}
