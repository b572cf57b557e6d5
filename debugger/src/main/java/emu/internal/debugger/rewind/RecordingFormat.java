package emu.internal.debugger.rewind;

import emu.internal.debugger.rewind.Recording.End;
import emu.internal.debugger.rewind.Recording.Role;
import emu.internal.debugger.rewind.Recording.Settings;
import emu.internal.debugger.rewind.Recording.Source;
import emu.internal.machine.MachineConfig;
import emu.internal.machine.SetupException;
import emu.internal.machine.console.InputEvent;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** The text of a recording, as docs/debugging.md describes it. */
final class RecordingFormat {
  static final String MAGIC = "emu-recording ";

  /** Room for hours of typing, and small enough to be read at once in a small heap. */
  static final int MOST_BYTES = 8 << 20;

  static final String LIMIT = "the limit of " + (MOST_BYTES >> 20) + " MiB";

  private static final String VERSION = "1";

  private static final int LONGEST_NAME = 255;

  /** Far beyond any run, and far from overflowing. */
  private static final long LATEST = 1L << 60;

  // The file's own words, which must not change with the names in the code.
  private static final Map<String, MachineConfig.Firmware> FIRMWARE =
      Map.of(
          "default", MachineConfig.Firmware.BUILT_IN,
          "none", MachineConfig.Firmware.NONE,
          "file", MachineConfig.Firmware.FILE);
  private static final Map<String, Role> ROLES =
      Map.of(
          "image", Role.IMAGE, "firmware", Role.FIRMWARE, "initrd", Role.INITRD, "disk", Role.DISK);
  private static final Map<String, Boolean> IS_LEGACY = Map.of("legacy", true, "modern", false);

  /** Of one length, so that no end line is shorter than the one that it overwrites. */
  private static final Map<String, Boolean> IS_BY_GUEST = Map.of("self", true, "host", false);

  private final Iterator<String> lines;
  private String line = "";
  private int lineNumber;

  private RecordingFormat(String text) {
    lines = text.lines().iterator();
  }

  static String header(String release, Settings settings, List<Source> files) {
    StringBuilder text = new StringBuilder(MAGIC + VERSION + "\n");
    text.append(line("release", encode(release)));
    text.append(line("memory", settings.memory()));
    text.append(line("harts", settings.harts()));
    text.append(line("seed", settings.seed()));
    text.append(line("firmware", wordFor(FIRMWARE, settings.firmware())));
    text.append(line("virtio", wordFor(IS_LEGACY, settings.legacyVirtio())));
    if (!settings.kernelArguments().isEmpty()) {
      text.append(line("append", encode(settings.kernelArguments())));
    }
    for (Source file : files) {
      text.append(line("file", wordFor(ROLES, file.role()), file.sha256(), encode(file.name())));
    }
    return text.toString();
  }

  static String input(InputEvent event) {
    return line("input", event.steps, event.cycles, HexFormat.of().formatHex(event.bytes()));
  }

  /** The last line, given the checksum of all the lines before it. */
  static String end(End end, CRC32 before) {
    String start =
        line("end", end.steps(), wordFor(IS_BY_GUEST, end.byGuest()), end.state()).strip();
    return line(start, seal(before, start));
  }

  /** Joins the checksum of the lasting lines to that of the last, which is often rewritten. */
  private static String seal(CRC32 before, String lastLine) {
    return HexFormat.of().toHexDigits((int) (before.getValue() ^ crc(lastLine).getValue()));
  }

  private static CRC32 crc(String text) {
    CRC32 checksum = new CRC32();
    checksum.update(text.getBytes(StandardCharsets.ISO_8859_1));
    return checksum;
  }

  /** The text with the checksum that it should have, in place of its last word. */
  static String sealed(String text) {
    int lastLine = text.lastIndexOf('\n') + 1;
    String start = text.substring(lastLine, Math.max(lastLine, text.lastIndexOf(' ')));
    String before = text.substring(0, lastLine);
    return before + start + " " + seal(crc(before), start);
  }

  /** Reads a whole file. The message of a refusal follows the file's name. */
  static Recording parse(byte[] bytes) throws SetupException {
    // Mail and version control may change the ends of lines.
    String text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\r\n", "\n").strip();
    if (!text.startsWith(MAGIC)) {
      throw new SetupException("is not a recording; make one with 'emu boot IMAGE --record FILE'");
    }
    RecordingFormat reader = new RecordingFormat(text);
    reader.advance();
    String version = reader.line.substring(MAGIC.length());
    if (!version.equals(VERSION) && version.matches("[1-9][0-9]{0,8}")) {
      throw new SetupException("is a recording of version " + version + "; it needs a newer emu");
    }
    if (bytes.length > MOST_BYTES) {
      throw new SetupException("is larger than " + LIMIT + "; record a shorter run");
    }
    if (!text.equals(sealed(text))) {
      throw damaged("its checksum is wrong, so it was changed or cut short");
    }
    try {
      check(version.equals(VERSION));
      return reader.recording();
    } catch (IllegalArgumentException e) {
      throw damaged("line " + reader.lineNumber + " makes no sense");
    }
  }

  private static SetupException damaged(String how) {
    return new SetupException("is damaged: " + how + "; get a fresh copy");
  }

  private Recording recording() {
    String release = printable(decode(next("release")));
    long memory = number(next("memory"), MachineConfig.MIN_MEMORY, MachineConfig.MAX_MEMORY);
    int harts = (int) number(next("harts"), 1, MachineConfig.MAX_HARTS);
    long seed = Long.parseLong(next("seed"));
    MachineConfig.Firmware firmware = meaning(FIRMWARE, next("firmware"));
    boolean legacy = meaning(IS_LEGACY, next("virtio"));
    advance();
    String arguments = "";
    if (line.startsWith("append ")) {
      arguments = decode(fields("append", 1)[0]);
      advance();
    }
    List<Source> files = new ArrayList<>();
    for (; line.startsWith("file "); advance()) {
      String[] fields = fields("file", 3);
      check(fields[1].matches("[0-9a-f]{64}"));
      files.add(new Source(meaning(ROLES, fields[0]), fields[1], printable(decode(fields[2]))));
    }
    List<InputEvent> inputs = new ArrayList<>();
    long steps = 0;
    long cycles = 0;
    for (; line.startsWith("input "); advance()) {
      String[] fields = fields("input", 3);
      steps = number(fields[0], steps, LATEST);
      cycles = number(fields[1], Math.max(cycles, steps), LATEST);
      check(!fields[2].isEmpty());
      inputs.add(new InputEvent(steps, cycles, HexFormat.of().parseHex(fields[2])));
    }
    String[] last = fields("end", 4);
    End end = new End(number(last[0], steps, LATEST), meaning(IS_BY_GUEST, last[1]), last[2]);
    check(!lines.hasNext());
    Settings settings = new Settings(memory, harts, seed, firmware, legacy, arguments);
    return new Recording(release, settings, files, inputs, end);
  }

  private void advance() {
    lineNumber++;
    line = lines.hasNext() ? lines.next() : "";
  }

  private String next(String key) {
    advance();
    return fields(key, 1)[0];
  }

  private String[] fields(String key, int count) {
    String[] words = line.split(" ", count + 2);
    check(words.length == count + 1 && words[0].equals(key));
    return Arrays.copyOfRange(words, 1, words.length);
  }

  private static long number(String text, long least, long most) {
    long number = Long.parseLong(text);
    check(number >= least && number <= most);
    return number;
  }

  private static <T> T meaning(Map<String, T> words, String word) {
    T meaning = words.get(word);
    if (meaning == null) {
      throw new IllegalArgumentException(word);
    }
    return meaning;
  }

  private static <T> String wordFor(Map<String, T> words, T meaning) {
    return words.keySet().stream()
        .filter(w -> meaning.equals(words.get(w)))
        .findAny()
        .orElseThrow();
  }

  private static void check(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException();
    }
  }

  private static String line(Object... words) {
    return String.join(" ", Arrays.stream(words).map(String::valueOf).toList()) + "\n";
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static String decode(String word) {
    return URLDecoder.decode(word, StandardCharsets.UTF_8);
  }

  /** The file comes from someone else, and must not steer the reader's terminal. */
  private static String printable(String text) {
    return text.substring(0, Math.min(text.length(), LONGEST_NAME)).replaceAll("\\p{Cc}", "?");
  }

  /** Why a file could not be used. Java's own message is often just the file's name. */
  static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage());
  }
}
