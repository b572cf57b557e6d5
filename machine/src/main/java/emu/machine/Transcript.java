package emu.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps what the guest prints, without carriage returns, and looks out for one text in it. */
final class Transcript extends OutputStream {
  static final int LIMIT_MIB = 16;

  private static final int LINES_IN_TAIL = 15;
  private static final int BYTES_IN_TAIL = 2000;
  private static final int NOT_FOUND = -1;

  /** A character for each byte, since output may stop in the middle of a UTF-8 sequence. */
  private final StringBuilder bytes = new StringBuilder();

  /** The end of the last match. */
  private int consumed;

  private @Nullable Search search;

  private static final class Search {
    final String text;
    final boolean wholeLine;
    final Runnable whenFound;
    int start = NOT_FOUND;
    int end = NOT_FOUND;
    int searchedTo;

    Search(String text, boolean wholeLine, Runnable whenFound) {
      this.text = new String(text.getBytes(UTF_8), ISO_8859_1);
      this.wholeLine = wholeLine;
      this.whenFound = whenFound;
    }
  }

  @Override
  public void write(int value) throws IOException {
    if (bytes.length() >= LIMIT_MIB << 20) {
      throw new IOException("the console is full");
    }
    if ((byte) value != '\r') {
      bytes.append((char) (value & 0xff));
    }
  }

  @Override
  public void flush() {
    if (search != null && search.end == NOT_FOUND && advance(search)) {
      search.whenFound.run();
    }
  }

  /** Starts to look for a text after the last match, and with it for the end of its line. */
  void lookFor(String text, boolean wholeLine, Runnable whenFound) {
    search = new Search(text, wholeLine, whenFound);
    search.searchedTo = consumed;
    advance(search);
  }

  private boolean advance(Search wanted) {
    if (wanted.start == NOT_FOUND) {
      int from = Math.max(consumed, wanted.searchedTo - wanted.text.length());
      wanted.start = bytes.indexOf(wanted.text, from);
    }
    if (wanted.start != NOT_FOUND && wanted.wholeLine) {
      int newline = bytes.indexOf("\n", Math.max(wanted.start, wanted.searchedTo));
      wanted.end = newline < 0 ? NOT_FOUND : newline + 1;
    } else if (wanted.start != NOT_FOUND) {
      wanted.end = wanted.start + wanted.text.length();
    }
    wanted.searchedTo = bytes.length();
    return wanted.end != NOT_FOUND;
  }

  boolean hasMatch() {
    return search != null && search.end != NOT_FOUND;
  }

  /** Moves past the match. Returns its line, or else everything since the match before. */
  String takeMatch() {
    Search found = search;
    if (found == null || found.end == NOT_FOUND) {
      throw new IllegalStateException("there is no match");
    }
    int from = consumed;
    consumed = found.end;
    return found.wholeLine
        ? text(bytes.lastIndexOf("\n", found.start - 1) + 1, found.end - 1)
        : text(from, found.end);
  }

  void stopLooking() {
    search = null;
  }

  String all() {
    return text(0, bytes.length());
  }

  /** The last lines, indented, for a message. */
  String tail() {
    int length = bytes.length();
    List<String> lines = text(Math.max(0, length - BYTES_IN_TAIL), length).lines().toList();
    lines = lines.subList(Math.max(0, lines.size() - LINES_IN_TAIL), lines.size());
    return lines.isEmpty()
        ? "It printed nothing."
        : "The console ends with:\n    " + String.join("\n    ", lines);
  }

  private String text(int from, int to) {
    return new String(bytes.substring(from, to).getBytes(ISO_8859_1), UTF_8);
  }
}
