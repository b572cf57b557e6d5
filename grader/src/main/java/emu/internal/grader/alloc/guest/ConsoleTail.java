package emu.internal.grader.alloc.guest;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Keeps the first few lines that the guest prints after {@link #clear}, and drops the rest. */
public final class ConsoleTail extends OutputStream {
  private final byte[] kept = new byte[400];
  private int length;

  @Override
  public void write(int value) {
    if (length < kept.length) {
      kept[length++] = (byte) value;
    }
  }

  void clear() {
    length = 0;
  }

  List<String> lines() {
    return new String(kept, 0, length, StandardCharsets.UTF_8)
        .lines()
        .map(line -> printable(line.strip()))
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /** Guest text without the control characters that would steer a terminal. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints().forEach(c -> safe.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return safe.toString();
  }
}
