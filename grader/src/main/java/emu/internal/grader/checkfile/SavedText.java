package emu.internal.grader.checkfile;

import emu.internal.machine.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads a text file however an editor saved it: UTF-8, UTF-16 or GBK, with any line ends. */
final class SavedText {
  private static final int LARGEST_FILE = 1 << 20;

  /** The text as far as the first byte that makes no sense. */
  private record Decoded(String text, boolean whole) {
    long lastLine() {
      return (text + ".").lines().count();
    }
  }

  private SavedText() {}

  static String read(Path file, Consumer<String> warnings) throws SetupException {
    byte[] bytes = readBytes(file);
    Charset charset = unicodeForm(bytes);
    Decoded decoded = decode(bytes, charset);
    if (!decoded.whole) {
      String place = file + ":" + decoded.lastLine() + ": this line is not " + charset;
      // Nearly any bytes are valid GBK. Its everyday subset tells Chinese from other code pages.
      Decoded chinese = decode(bytes, Charset.forName("GB2312"));
      if (!charset.equals(StandardCharsets.UTF_8) || !chinese.whole) {
        throw new SetupException(place + " text; save the file as UTF-8");
      }
      warnings.accept(place + ", so the file is read as GBK; save it as UTF-8 to be sure");
      decoded = chinese;
    }
    String text = decoded.text.replace("\r\n", "\n").replace('\r', '\n');
    // Joining files leaves a byte-order mark at the start of a line, and DOS tools end with ^Z.
    return text.replaceAll("(?m)^\ufeff+|\\x1a\\z", "");
  }

  private static byte[] readBytes(Path file) throws SetupException {
    if (Files.isDirectory(file)) {
      throw new SetupException(
          file + " is a folder; name a check file, or give hand-ins with --submissions");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
      if (bytes.length > LARGEST_FILE) {
        throw new SetupException(file + " is over 1 MiB; name a check file, such as grade.toml");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new SetupException(
          file + ": there is no such check file; name one, or copy one from emu's examples/");
    } catch (IOException e) {
      throw new SetupException(file + " cannot be read; check its permissions");
    }
  }

  /** A check file starts with a byte-order mark or with ASCII, so two bytes tell. */
  private static Charset unicodeForm(byte[] bytes) {
    if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == -1 && bytes[1] == -2))) {
      return StandardCharsets.UTF_16LE;
    } else if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == -2 && bytes[1] == -1))) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private static Decoded decode(byte[] bytes, Charset charset) {
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    return new Decoded(text.flip().toString(), !failed);
  }
}
