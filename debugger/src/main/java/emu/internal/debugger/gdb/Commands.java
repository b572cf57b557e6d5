package emu.internal.debugger.gdb;

import emu.internal.core.Hart;
import emu.internal.debugger.gdb.Fields.BadPacketException;
import emu.internal.debugger.monitor.Monitor;
import emu.internal.debugger.monitor.RegisterText;
import emu.internal.machine.Machine;
import emu.internal.machine.VirtualMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers the packets of one connection, on the machine's thread, as the GDB manual's "Remote
 * Serial Protocol" appendix lays down for all-stop mode. An empty answer means "not supported".
 */
final class Commands {
  private static final String OK = "OK";

  // The numbers are errno's EFAULT and EINVAL, though GDB gives them no meaning.
  private static final String NO_MEMORY = "E0e";
  private static final String INVALID = "E16";
  private static final String NO_SUCH_ANNEX = "E00";

  private final Debuggee guest;
  private final Machine machine;
  private final Connection connection;
  private final Monitor monitor;
  private boolean attached;

  /** Ctrl-C fell between two moves, as it often does while GDB steps for a software watchpoint. */
  private boolean interruptQueued;

  /** The hart that {@code Hc} chose for moving, if it chose one. */
  private @Nullable Hart mover;

  Commands(Debuggee guest, Connection connection) {
    this.guest = guest;
    this.machine = guest.machine;
    this.connection = connection;
    this.monitor = new Monitor(guest.control);
  }

  void handle(String packet) {
    if (guest.isMoving()) {
      // A running guest takes no command, so whatever comes means "stop".
      guest.interrupt();
      return;
    }
    if (packet.equals(Connection.INTERRUPT)) {
      interruptQueued = attached;
      return;
    }
    if (!attached) {
      // Not on connecting, so that a check for an open port leaves the guest alone.
      attached = true;
      guest.attach(connection);
    }
    String answer;
    try {
      Fields.require(!packet.equals(Connection.OVERSIZED));
      answer = packet.isEmpty() ? "" : answer(new Fields(packet));
    } catch (BadPacketException e) {
      answer = INVALID;
    }
    if (answer != null) {
      connection.send(answer);
    }
    if (interruptQueued && guest.isMoving()) {
      interruptQueued = false;
      guest.interrupt();
    }
  }

  /** The connection is gone. */
  void closed() {
    if (attached) {
      attached = false;
      guest.detach();
    }
  }

  /** Null if the answer is the next stop, or if there is none. */
  private @Nullable String answer(Fields fields) throws BadPacketException {
    char command = fields.letter();
    return switch (command) {
      case '?' -> guest.stopReply();
      case 'g' -> readRegisters(0, RegisterMap.PC);
      case 'G' -> writeRegisters(0, RegisterMap.PC, fields.hexBytes());
      case 'p', 'P' -> register(fields, command == 'P');
      case 'm' -> readMemory(fields.numberBefore(","), fields.number());
      case 'M', 'X' -> writeMemory(fields, command == 'X');
      case 'Z', 'z' -> stopPoint(fields, command == 'Z');
      case 'c', 'C', 's', 'S' -> resume(fields, command);
      case 'b' -> reverse(fields);
      case 'H' -> chooseHart(fields);
      case 'T' -> Motion.thread(fields, machine.harts) != null ? OK : INVALID;
      case 'q' -> query(fields);
      case 'Q' -> setting(fields);
      case 'v' -> verbose(fields);
      case 'D' -> {
        closed();
        guest.control.setHeld(false);
        yield OK;
      }
      case 'k' -> {
        Fields.require(fields.isAtEnd());
        guest.control.quit();
        yield null;
      }
      default -> "";
    };
  }

  private String register(Fields fields, boolean write) throws BadPacketException {
    long number = write ? fields.numberBefore("=") : fields.number();
    Fields.require(RegisterMap.exists(number));
    int only = (int) number;
    return write ? writeRegisters(only, only, fields.hexBytes()) : readRegisters(only, only);
  }

  private String readRegisters(int first, int last) {
    StringBuilder hex = new StringBuilder();
    for (int number = first; number <= last; number++) {
      long littleEndian = Long.reverseBytes(guest.readRegister(guest.selected, number));
      hex.append(HexFormat.of().toHexDigits(littleEndian), 0, 2 * RegisterMap.size(number));
    }
    return hex.toString();
  }

  private String writeRegisters(int first, int last, byte[] bytes) throws BadPacketException {
    int size = RegisterMap.size(first);
    Fields.require(bytes.length == (last - first + 1) * size);
    ByteBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int number = first; number <= last; number++) {
      long value = size == Long.BYTES ? values.getLong() : values.getInt();
      Fields.require(guest.writeRegister(guest.selected, number, value));
    }
    return OK;
  }

  private String readMemory(long address, long length) throws BadPacketException {
    Fields.require(length > 0);
    byte[] bytes = new byte[(int) Math.min(length, Connection.PACKET_SIZE / 2)];
    int count = new VirtualMemory(machine, guest.selected).read(address, bytes);
    return count == 0 ? NO_MEMORY : HexFormat.of().formatHex(bytes, 0, count);
  }

  private String writeMemory(Fields fields, boolean binary) throws BadPacketException {
    long address = fields.numberBefore(",");
    long length = fields.numberBefore(":");
    byte[] bytes = binary ? fields.binaryBytes() : fields.hexBytes();
    Fields.require(bytes.length == length);
    int count = new VirtualMemory(machine, guest.selected).write(address, bytes);
    if (count > 0) {
      guest.guestChanged();
    }
    return count == length ? OK : NO_MEMORY;
  }

  private String stopPoint(Fields fields, boolean insert) throws BadPacketException {
    long type = fields.numberBefore(",");
    if (type < 0 || type > 4) {
      return "";
    }
    long address = fields.numberBefore(",");
    long length = fields.number();
    Fields.require(type < 2 || length > 0);
    return guest.points.set((int) type, address, length, insert) ? OK : INVALID;
  }

  /** The old forms: {@code c [address]} and {@code C signal[;address]}, and so for steps. */
  private @Nullable String resume(Fields fields, char command) throws BadPacketException {
    if (Character.isUpperCase(command)) {
      fields.number();
      fields.skip(";");
    }
    if (!fields.isAtEnd()) {
      long address = fields.number();
      Fields.require(fields.isAtEnd() && guest.writeRegister(mover(), RegisterMap.PC, address));
    }
    boolean step = command == 's' || command == 'S';
    guest.resume(new Motion(step ? Motion.Kind.STEP : Motion.Kind.CONTINUE, mover()));
    return null;
  }

  private @Nullable String reverse(Fields fields) throws BadPacketException {
    char how = fields.letter();
    if ((how != 's' && how != 'c') || !guest.timeline.isReversible()) {
      return "";
    }
    guest.resume(
        new Motion(how == 's' ? Motion.Kind.STEP_BACK : Motion.Kind.CONTINUE_BACK, mover()));
    return null;
  }

  private Hart mover() {
    return mover != null ? mover : guest.selected;
  }

  private String chooseHart(Fields fields) throws BadPacketException {
    char purpose = fields.letter();
    Hart hart = Motion.thread(fields, machine.harts);
    if (purpose == 'c') {
      mover = hart;
    } else if (hart != null) {
      guest.selected = hart;
    }
    return OK;
  }

  private @Nullable String verbose(Fields fields) throws BadPacketException {
    if (fields.skipName("Cont?")) {
      return "vCont;c;C;s;S;r";
    }
    if (fields.skipName("Cont")) {
      guest.resume(Motion.parse(fields, machine.harts, guest.selected));
      return null;
    }
    if (fields.skip("Kill;")) {
      guest.control.quit();
      return OK;
    }
    return "";
  }

  private String setting(Fields fields) {
    if (!fields.skipName("StartNoAckMode")) {
      return "";
    }
    connection.stopAcknowledging();
    return OK;
  }

  private String query(Fields fields) throws BadPacketException {
    if (fields.skipName("Supported")) {
      return "PacketSize="
          + Integer.toHexString(Connection.PACKET_SIZE)
          + ";qXfer:features:read+;QStartNoAckMode+;vContSupported+"
          + (guest.timeline.isReversible() ? ";ReverseStep+;ReverseContinue+" : "");
    }
    if (fields.skip("Xfer:features:read:")) {
      if (!fields.skip("target.xml:")) {
        return NO_SUCH_ANNEX;
      }
      return part(RegisterMap.description(), fields.numberBefore(","), fields.number());
    }
    if (fields.skip("Rcmd,")) {
      String line = new String(fields.hexBytes(), StandardCharsets.UTF_8);
      monitor.select(guest.selected);
      connection.print(monitor.execute(line.isBlank() ? "help" : line));
      return OK;
    }
    if (fields.skipName("Attached")) {
      // So that leaving GDB detaches, and does not kill.
      return "1";
    }
    return threadQuery(fields);
  }

  private String threadQuery(Fields fields) throws BadPacketException {
    if (fields.skipName("fThreadInfo")) {
      List<String> ids = machine.harts.stream().map(hart -> Integer.toString(hart.id + 1)).toList();
      return "m" + String.join(",", ids);
    }
    if (fields.skipName("sThreadInfo")) {
      return "l";
    }
    if (fields.skip("ThreadExtraInfo,")) {
      Hart hart = Motion.thread(fields, machine.harts);
      String summary = RegisterText.summary(hart == null ? guest.selected : hart);
      return HexFormat.of().formatHex(summary.getBytes(StandardCharsets.UTF_8));
    }
    return fields.skipName("C") ? "QC" + (guest.selected.id + 1) : "";
  }

  /** A piece of a {@code qXfer} object: {@code m} if more follows, {@code l} if it is the last. */
  private static String part(String whole, long offset, long length) throws BadPacketException {
    Fields.require(offset >= 0 && length > 0);
    int start = (int) Math.min(offset, whole.length());
    int end = Math.min(whole.length(), start + (int) Math.min(length, Connection.PACKET_SIZE - 1));
    return (end < whole.length() ? "m" : "l") + whole.substring(start, end);
  }
}
