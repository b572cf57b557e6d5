package emu.internal.debugger.gdb;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The framing of the remote serial protocol: {@code $data#checksum}, acknowledgements, and the
 * Ctrl-C byte. Packets are strings with one character for each byte.
 */
final class Connection {
  /** The most bytes between {@code $} and {@code #}, in either direction. */
  static final int PACKET_SIZE = 0x4000;

  /** Stands for the Ctrl-C byte, which arrives outside any packet. */
  static final String INTERRUPT = "$interrupt";

  /** Stands for a packet that was too long to keep. No real packet holds a {@code $}. */
  static final String OVERSIZED = "$oversized";

  private static final int CTRL_C = 3;

  private enum State {
    BETWEEN_PACKETS,
    DATA,
    FIRST_DIGIT,
    SECOND_DIGIT
  }

  private final OutputStream out;
  private final StringBuilder data = new StringBuilder();
  private State state = State.BETWEEN_PACKETS;
  private int sum;
  private int firstDigit;
  private volatile boolean acknowledging = true;
  private volatile byte[] lastSent = {};

  Connection(OutputStream out) {
    this.out = out;
  }

  /** Takes the next bytes from GDB, and returns the packets that they complete. */
  List<String> receive(byte[] bytes, int count) {
    List<String> packets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String packet = receive(bytes[i] & 0xff);
      if (packet != null) {
        packets.add(packet);
      }
    }
    return packets;
  }

  private @Nullable String receive(int next) {
    if (next == '$') {
      // Binary data escapes this byte, so whatever came before was cut short.
      data.setLength(0);
      sum = 0;
      state = State.DATA;
      return null;
    }
    switch (state) {
      case BETWEEN_PACKETS -> {
        if (next == '-' && acknowledging) {
          write(lastSent);
        }
        return next == CTRL_C ? INTERRUPT : null;
      }
      case DATA -> collect(next);
      case FIRST_DIGIT -> {
        firstDigit = Character.digit(next, 16);
        state = State.SECOND_DIGIT;
      }
      case SECOND_DIGIT -> {
        state = State.BETWEEN_PACKETS;
        return finish((firstDigit << 4 | Character.digit(next, 16)) == (sum & 0xff));
      }
    }
    return null;
  }

  private void collect(int next) {
    if (next == '#') {
      state = State.FIRST_DIGIT;
      return;
    }
    sum += next;
    if (data.length() <= PACKET_SIZE) {
      data.append((char) next);
    }
  }

  private @Nullable String finish(boolean intact) {
    if (acknowledging) {
      write(new byte[] {(byte) (intact ? '+' : '-')});
    }
    if (!intact) {
      return null;
    }
    return data.length() > PACKET_SIZE ? OVERSIZED : data.toString();
  }

  void stopAcknowledging() {
    acknowledging = false;
  }

  /** Sends a packet. Ours are all plain text, with no byte that needs escaping. */
  void send(String packet) {
    int checksum = 0;
    for (int i = 0; i < packet.length(); i++) {
      checksum += packet.charAt(i);
    }
    String framed = "$" + packet + "#" + HexFormat.of().toHexDigits((byte) checksum);
    lastSent = framed.getBytes(StandardCharsets.ISO_8859_1);
    write(lastSent);
  }

  /** Prints on GDB's console. Allowed only while GDB awaits a stop or a monitor's answer. */
  void print(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int most = PACKET_SIZE / 2 - 1;
    for (int from = 0; from < bytes.length; from += most) {
      send("O" + HexFormat.of().formatHex(bytes, from, Math.min(bytes.length, from + most)));
    }
  }

  private synchronized void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      // The thread that reads will find the connection gone.
    }
  }
}
