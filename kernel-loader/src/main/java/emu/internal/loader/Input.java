package emu.internal.loader;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A named stream whose first bytes have been read ahead, to tell its format. */
final class Input extends InputStream {
  private static final int CHUNK_BYTES = 64 * 1024;

  final String name;
  final byte[] head;
  final Format format;

  /** The regular file that holds exactly these bytes, if there is one. */
  final @Nullable File file;

  private final InputStream rest;
  private int headPosition;

  Input(String name, InputStream stream, @Nullable File file) throws IOException {
    this.name = name;
    this.rest = stream;
    this.file = file;
    this.head = readUpTo(stream, Format.HEAD_BYTES);
    this.format = Format.of(head);
  }

  static Input open(File file) throws BadImageException, IOException {
    String name = printable(file.getPath());
    if (file.isDirectory()) {
      throw new BadImageException(
          name, "this is a directory; name a file in it, such as bin/ucore.img");
    }
    try {
      return new Input(name, new FileInputStream(file), file.isFile() ? file : null);
    } catch (FileNotFoundException e) {
      throw new BadImageException(
          name,
          file.exists()
              ? "the file cannot be opened; check its permissions"
              : "no such file; check the path, and that it has been built");
    }
  }

  /** The message for a failure to read {@code file}. */
  static BadImageException failure(File file, IOException e) {
    String detail = printable(String.valueOf(e.getMessage()));
    return e instanceof Refusal
        ? new BadImageException(detail)
        : new BadImageException(
            printable(file.getPath()), "the file cannot be read (" + detail + "); copy it again");
  }

  /** Keeps a name from breaking our line or steering the terminal. */
  static String printable(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (Character.isISOControl(chars[i])) {
        chars[i] = '?';
      }
    }
    return new String(chars);
  }

  /** Reads everything; gives null as soon as there proves to be more than {@code limit}. */
  byte @Nullable [] readAll(long limit) throws IOException {
    long expected = file == null ? 0 : file.length();
    if (expected > limit) {
      return null;
    }
    // Small chunks, because a doubling buffer needs three times the size in one piece.
    List<byte[]> chunks = new ArrayList<>();
    long total = 0;
    byte[] chunk = readUpTo(this, expected > 0 ? (int) expected : CHUNK_BYTES);
    for (; chunk.length > 0; chunk = readUpTo(this, CHUNK_BYTES)) {
      total += chunk.length;
      if (total > limit) {
        return null;
      }
      chunks.add(chunk);
    }
    if (chunks.size() == 1) {
      return chunks.get(0);
    }
    byte[] all = new byte[(int) total];
    int position = 0;
    for (byte[] part : chunks) {
      System.arraycopy(part, 0, all, position, part.length);
      position += part.length;
    }
    return all;
  }

  private static byte[] readUpTo(InputStream stream, int count) throws IOException {
    byte[] buffer = new byte[count];
    int length = 0;
    while (length < count) {
      // In pieces: FileInputStream copies each request through a native buffer of its size.
      int read = stream.read(buffer, length, Math.min(count - length, Limits.MIB));
      if (read < 0) {
        return Arrays.copyOf(buffer, length);
      }
      length += read;
    }
    return buffer;
  }

  @Override
  public int read() throws IOException {
    return headPosition < head.length ? head[headPosition++] & 0xff : rest.read();
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (headPosition == head.length) {
      return rest.read(buffer, offset, length);
    }
    int count = Math.min(length, head.length - headPosition);
    System.arraycopy(head, headPosition, buffer, offset, count);
    headPosition += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    rest.close();
  }
}
