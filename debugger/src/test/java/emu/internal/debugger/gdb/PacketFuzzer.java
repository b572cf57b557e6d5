package emu.internal.debugger.gdb;

import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.core.EngineMode;
import emu.internal.debugger.monitor.RunControl;
import emu.internal.guests.Guests;
import emu.internal.machine.Machine;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.RunLimits;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Whatever arrives on GDB's port, the stub answers in well-formed packets and never throws. */
public final class PacketFuzzer {
  private static final Pattern ANSWERS = Pattern.compile("(?:[-+]|\\$[^$#*}]*+#[0-9a-f]{2})*+");

  private PacketFuzzer() {}

  /** Each line is a packet, and is framed for the stub; a line that starts with ! is sent raw. */
  public static List<byte[]> seeds() {
    return List.of(
            "qSupported:swbreak+\nQStartNoAckMode\nqXfer:features:read:target.xml:0,ffb\n?\ng",
            "qfThreadInfo\nqsThreadInfo\nqThreadExtraInfo,2\nHg2\nHc-1\nT1\nqC\nqAttached\np1041",
            "Z0,ffffffffc0200000,4\nvCont;c\nz0,ffffffffc0200000,4\nvCont;s:1;c\nbs\nbc\nD",
            "Z2,ffffffffc0203fc0,40\nc\nbs\nvCont;rffffffffc0200000,ffffffffc0202000:1\nbc\nk",
            "m1000,20\nM80200000,4:73005010\nX80200004,2:}\3a\nP20=0000208000000000\ns\nS05\nbs",
            "P1c1=0402080000000080\nP1041=0100000000000000\nP44=ff000000\nC05;80200000\nbc\nc",
            "G" + "00".repeat(33 * 8) + "\n!$g#00-+\3\nvCont?\nvKill;1",
            "c\n" + monitor("translate $sp+8 store u") + monitor("info mem") + monitor("hart 1"),
            "c\n" + monitor("xp /8gx 0x1000") + monitor("info tlb") + monitor("info registers"))
        .stream()
        .map(text -> text.getBytes(StandardCharsets.ISO_8859_1))
        .toList();
  }

  private static String monitor(String command) {
    return "qRcmd," + HexFormat.of().formatHex(command.getBytes(StandardCharsets.UTF_8)) + "\n";
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws Exception {
    MachineConfig config = new MachineConfig();
    config.image = Guests.root().resolve("test-images/prebuilt/first-fit.elf");
    config.harts = 2;
    config.memory = MachineConfig.MIN_MEMORY;
    config.engine = bytes.length % 8 == 0 ? EngineMode.JIT : EngineMode.INTERPRETER;
    RunLimits limits = new RunLimits();
    limits.cycles = 3000;
    ByteArrayOutputStream answers = new ByteArrayOutputStream();
    try (Machine machine = Machine.create(config, OutputStream.nullOutputStream())) {
      Debuggee guest = new Debuggee(new RunControl(machine, limits));
      Connection connection = new Connection(answers);
      Commands commands = new Commands(guest, connection);
      for (String line : new String(bytes, StandardCharsets.ISO_8859_1).split("\n", 64)) {
        String wire = line.startsWith("!") ? line.substring(1) : ProtocolTest.framed(line);
        connection
            .receive(wire.getBytes(StandardCharsets.ISO_8859_1), wire.length())
            .forEach(commands::handle);
        // Even past the limit, the packets that follow find a guest to work on.
        for (int turns = 0; guest.isMoving() && turns < 100; turns++) {
          guest.advance();
        }
        guest.interrupt();
      }
      commands.closed();
    }
    assertTrue(ANSWERS.matcher(answers.toString(StandardCharsets.ISO_8859_1)).matches());
  }
}
