package emu.internal.grader.judge;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where logs are kept.
 *
 * @param folder null to keep none
 */
public record Logs(@Nullable Path folder) {
  public static final Logs NONE = new Logs(null);

  private static final int LONGEST_NAME_BYTES = 200;

  /** The logs of one hand-in. */
  public Logs within(String name) {
    return folder == null ? this : new Logs(folder.resolve(fileName(name)));
  }

  public void write(String name, String extension, byte[] contents) throws IOException {
    if (folder != null) {
      Files.createDirectories(folder);
      Files.write(folder.resolve(fileName(name) + extension), contents);
    }
  }

  /** A file name that leads nowhere else, and differs wherever the names do. */
  private static String fileName(String name) {
    StringBuilder out = new StringBuilder();
    for (int c : name.codePoints().toArray()) {
      String letter = Character.toString(c);
      if ("/\\:*?\"<>|%".contains(letter) || (c == '.' && out.isEmpty()) || !canName(letter)) {
        byte[] bytes = letter.getBytes(StandardCharsets.UTF_8);
        out.append(HexFormat.of().withPrefix("%").withUpperCase().formatHex(bytes));
      } else {
        out.append(letter);
      }
    }
    String whole = out.toString();
    if (whole.getBytes(StandardCharsets.UTF_8).length <= LONGEST_NAME_BYTES) {
      return whole;
    }
    int cut = whole.offsetByCodePoints(0, LONGEST_NAME_BYTES / 4);
    return whole.substring(0, cut) + "-" + Integer.toHexString(name.hashCode());
  }

  /** Whether the locale lets Java put this text in a file name. */
  public static boolean canName(String text) {
    try {
      return Path.of(text).getNameCount() > 0;
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
