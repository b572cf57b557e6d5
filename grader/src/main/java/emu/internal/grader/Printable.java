package emu.internal.grader;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Text for reports. What a hand-in says can neither drive a terminal nor break an XML file. */
public final class Printable {
  private static final int LONGEST_LINE = 300;

  private Printable() {}

  /** The text on one line, cut if it is long. */
  public static String line(String text) {
    return text.length() <= LONGEST_LINE
        ? escaped(text)
        : escaped(text.substring(0, LONGEST_LINE)) + "...";
  }

  /** The text with its control and invisible characters spelt out. */
  public static String escaped(String text) {
    StringBuilder out = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (c == '\n') {
        out.append("\\n");
      } else if (c == '\t') {
        out.append("\\t");
      } else if (isHidden(c)) {
        out.append("\\x{").append(Integer.toHexString(c)).append('}');
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  private static boolean isHidden(int c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || c == 0xfffe
        || c == 0xffff;
  }

  /** A number with no exponent and no trailing zeros. */
  public static String number(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }

  public static String seconds(double seconds) {
    return number(BigDecimal.valueOf(seconds)) + " s";
  }

  /** The cause in words. Some of Java's exceptions carry only a file name. */
  public static String cause(IOException e) {
    String message = String.valueOf(e.getMessage());
    if (e instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    return e instanceof FileAlreadyExistsException ? message + ": a file is in the way" : message;
  }
}
