package emu.internal.debugger.gdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.debugger.monitor.RunControl;
import emu.internal.guests.Guests;
import emu.internal.guests.Mutations;
import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What stock GDB never sends, and the port itself. */
@Timeout(180)
class ProtocolTest {
  private final Rig rig = new Rig();

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  static String framed(String packet) {
    return "$" + packet + "#" + HexFormat.of().toHexDigits((byte) packet.chars().sum());
  }

  private Socket connect() throws IOException {
    return new Socket("127.0.0.1", rig.port());
  }

  private static void send(Socket socket, String wire) throws IOException {
    socket.getOutputStream().write(wire.getBytes(StandardCharsets.ISO_8859_1));
  }

  private static void expect(Socket socket, String wire) throws IOException {
    byte[] bytes = socket.getInputStream().readNBytes(wire.length());
    assertEquals(wire, new String(bytes, StandardCharsets.ISO_8859_1));
  }

  private static void ask(Socket socket, String packet, String answer) throws IOException {
    send(socket, framed(packet));
    expect(socket, "+" + framed(answer));
  }

  @Test
  void refusesBadPacketsAndCarriesOn() throws Exception {
    rig.start(Guests.built("hello.elf"));
    try (Socket socket = connect()) {
      send(socket, "noise$m1000,4#00");
      expect(socket, "-");
      send(socket, "$cut short");
      ask(socket, "m1000,4", "97020000");
      send(socket, "-");
      expect(socket, framed("97020000"));
      for (String bad :
          List.of(
              "m1000",
              "mzz,4",
              "m1000,ffffffffffffffff",
              "M80200000,4:00",
              "X80200000,1:}",
              "p5000",
              "P20=01",
              "P20=0100208000000000",
              "G00",
              "Hg9",
              "Z2,0,0",
              "vCont;x",
              "kill",
              "qRcmd,z",
              "m" + "0".repeat(Connection.PACKET_SIZE))) {
        ask(socket, bad, "E16");
      }
      ask(socket, "M1000,1:00", "E0e");
      ask(socket, "qXfer:features:read:other.xml:0,10", "E00");
      for (String unknown : List.of("qUnheardOf", "qCRC:0,4", "qSupportedness", "vContinue")) {
        ask(socket, unknown, "");
      }
      ask(socket, "", "");
      send(socket, framed("D"));
    }
    assertEquals(Stop.Reason.POWER_OFF, rig.awaitEnd().reason());
  }

  @Test
  void aPacketMayFillTheLimitButNotPassIt() throws Exception {
    rig.start(Guests.built("hello.elf"));
    String longest = "q" + "z".repeat(Connection.PACKET_SIZE - 1);
    try (Socket socket = connect()) {
      ask(socket, longest, "");
      ask(socket, longest + "z", "E16");
      ask(socket, longest.repeat(100), "E16");
      ask(socket, "qC", "QC1");
    }
  }

  @Test
  void breakpointsBeyondTheLimitAreRefused() throws Exception {
    StopPoints points = new StopPoints(rig.load(Guests.built("hello.elf")).machine);
    for (int i = 0; i <= StopPoints.MOST; i++) {
      assertEquals(i < StopPoints.MOST, points.set(0, 4L * i, 4, true));
    }
    assertTrue(points.set(0, 0, 4, true), "setting one twice changes nothing");
  }

  @Test
  void ctrlCBetweenTwoMovesStopsTheNext() throws Exception {
    rig.start(Guests.built("hello.elf"));
    try (Socket socket = connect()) {
      ask(socket, "s", "T05thread:1;");
      send(socket, "\3");
      ask(socket, "qC", "QC1");
      ask(socket, "s", "T02thread:1;");
      ask(socket, "s", "T05thread:1;");
    }
  }

  @Test
  void ctrlCEndsASearchBackwardsAndIsThenSpent() throws Exception {
    Machine machine = rig.load(Guests.built("hello.elf")).machine;
    RunControl control = new RunControl(machine, rig.limits);
    Debuggee guest = new Debuggee(control);
    ByteArrayOutputStream answers = new ByteArrayOutputStream();
    Commands commands = new Commands(guest, new Connection(answers));
    commands.handle("s");
    guest.advance();
    commands.handle("bc");
    // A request is waiting, as it is once Ctrl-C has arrived.
    control.post(() -> {});
    guest.advance();
    commands.handle(Connection.INTERRUPT);
    commands.handle("bs");
    guest.advance();
    String stepped = framed("T05thread:1;");
    assertEquals(
        stepped + framed("T02thread:1;") + stepped, answers.toString(StandardCharsets.ISO_8859_1));
  }

  @Test
  void longReadsAreCutToThePacketSizeAndToWhatIsMapped() throws Exception {
    rig.start(Guests.built("hello.elf"));
    try (Socket socket = connect()) {
      ask(socket, "m81000000,100000", "0".repeat(Connection.PACKET_SIZE));
      ask(socket, "m87fffffe,8", "0000");
    }
  }

  @Test
  void aConnectionDroppedWhileRunningTakesItsBreakpointsAlong() throws Exception {
    Machine machine = rig.load(Guests.built("shell.elf")).machine;
    machine.console.input.host.setOpen(true);
    long powerOff = machine.kernel().symbols().find("power_off").address();
    rig.start();
    try (Socket socket = connect()) {
      ask(socket, "Z0," + Long.toHexString(powerOff) + ",4", "OK");
      send(socket, framed("c") + "$half a pack");
      expect(socket, "+");
    }
    try (Socket socket = connect()) {
      ask(socket, "?", "T05thread:1;");
      send(socket, framed("c"));
      machine.console.input.host.offer("exit\n".getBytes(StandardCharsets.UTF_8), 0, 5);
      assertEquals(Stop.Reason.POWER_OFF, rig.awaitEnd().reason());
    }
  }

  @Test
  void aSecondDebuggerIsTurnedAway() throws Exception {
    rig.start(Guests.built("hello.elf"));
    try (Socket first = connect()) {
      ask(first, "qC", "QC1");
      try (Socket second = connect()) {
        assertEquals(-1, second.getInputStream().read());
      }
      ask(first, "qC", "QC1");
    }
  }

  @Test
  void theTimeOutHoldsWhileWaitingForGdb() throws Exception {
    rig.limits.timeOutIn(0.1);
    assertEquals(Stop.Reason.TIMEOUT, rig.start(Guests.built("hello.elf")).awaitEnd().reason());
    assertEquals(0, rig.machine.steps());
  }

  @Test
  void listensOnEachLoopbackAddressAndNoOther() throws Exception {
    List<InetAddress> expected = new ArrayList<>(List.of(InetAddress.getByName("127.0.0.1")));
    InetAddress ipv6 = InetAddress.getByName("::1");
    if (NetworkInterface.getByInetAddress(ipv6) != null) {
      expected.add(ipv6);
    }
    try (GdbServer server = GdbServer.listen(null, 0)) {
      assertEquals(
          expected.stream().map(address -> new InetSocketAddress(address, server.port())).toList(),
          server.addresses());
    }
  }

  @Test
  void namesABusyPort() throws Exception {
    try (GdbServer first = GdbServer.listen(null, 0)) {
      SetupException e =
          assertThrows(SetupException.class, () -> GdbServer.listen(null, first.port()));
      assertTrue(e.getMessage().startsWith("port " + first.port() + " is in use"), e.getMessage());
    }
  }

  @Test
  void survivesDamagedConversations() {
    Mutations.run(PacketFuzzer.seeds(), 500, PacketFuzzer::fuzzerTestOneInput);
  }
}
