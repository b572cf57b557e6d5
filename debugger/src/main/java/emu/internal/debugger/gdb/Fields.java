package emu.internal.debugger.gdb;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Reads the fields of a packet from left to right. */
final class Fields {
  /** The packet does not follow the protocol, or asks for something that does not exist. */
  static final class BadPacketException extends Exception {
    private static final long serialVersionUID = 1;
  }

  private static final char ESCAPE = '}';

  private final String packet;
  private int at;

  Fields(String packet) {
    this.packet = packet;
  }

  static void require(boolean condition) throws BadPacketException {
    if (!condition) {
      throw new BadPacketException();
    }
  }

  boolean isAtEnd() {
    return at == packet.length();
  }

  /** Moves past the text if it comes next, and says whether it did. */
  boolean skip(String text) {
    boolean next = packet.startsWith(text, at);
    at += next ? text.length() : 0;
    return next;
  }

  /** As {@link #skip}, for the whole name of a packet: one name can be the start of another. */
  boolean skipName(String name) {
    int end = at + name.length();
    return (end >= packet.length() || ":,;".indexOf(packet.charAt(end)) >= 0) && skip(name);
  }

  char letter() throws BadPacketException {
    require(!isAtEnd());
    return packet.charAt(at++);
  }

  /** One to sixteen hex digits. */
  long number() throws BadPacketException {
    int start = at;
    while (!isAtEnd() && HexFormat.isHexDigit(packet.charAt(at))) {
      at++;
    }
    require(at > start && at - start <= 16);
    return HexFormat.fromHexDigitsToLong(packet, start, at);
  }

  /** A number, and the separator that must follow it. */
  long numberBefore(String separator) throws BadPacketException {
    long number = number();
    require(skip(separator));
    return number;
  }

  /** The rest of the packet, as two hex digits for each byte. */
  byte[] hexBytes() throws BadPacketException {
    try {
      return HexFormat.of().parseHex(packet.substring(at));
    } catch (IllegalArgumentException e) {
      throw new BadPacketException();
    }
  }

  /** The rest of the packet, as escaped binary. */
  byte[] binaryBytes() throws BadPacketException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (!isAtEnd()) {
      char next = letter();
      bytes.write(next == ESCAPE ? letter() ^ 0x20 : next);
    }
    return bytes.toByteArray();
  }
}
