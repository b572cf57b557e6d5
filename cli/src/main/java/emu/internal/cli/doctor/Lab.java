package emu.internal.cli.doctor;

import emu.internal.machine.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A lab's folder, as text. Nothing in it is run, since it may be someone else's hand-in. */
final class Lab {
  static final String GRADE_SCRIPT = "tools/grade.sh";

  private static final int MOST_BYTES = 1 << 20;
  private static final int MOST_SOURCES = 2000;
  private static final int SOURCE_DEPTH = 4;

  /** The first global of a line, if it has no initialiser: a tentative definition. */
  private static final Pattern BARE_GLOBAL =
      Pattern.compile(
          "^(?!static|extern|typedef|return|goto)(?:struct )?+\\w++[ *]++(\\w++)[,;]",
          Pattern.MULTILINE);

  /** Both are empty if there is no such file. */
  final String makefile;

  final String gradeScript;

  private final Path folder;

  /** Two source files that define one variable. */
  record Clash(String variable, Path first, Path second) {}

  Lab(Path folder) throws SetupException {
    this.folder = folder;
    makefile = read(folder.resolve("Makefile"));
    gradeScript = read(folder.resolve(GRADE_SCRIPT));
  }

  boolean has(String file) {
    return Files.exists(folder.resolve(file));
  }

  boolean isXv6() {
    return makefile.contains("TOOLPREFIX");
  }

  /** The Makefile's last value for a variable, if that is plain text. */
  @Nullable String makeVariable(String name) {
    return lastLiteral(makefile, name + " *+[:?]?=");
  }

  /** The grading script's last value for a variable, if that is plain text. */
  @Nullable String scriptVariable(String name) {
    return lastLiteral(gradeScript, name + "=");
  }

  /** Whether the environment's value for a variable wins over the Makefile's. */
  boolean yieldsToEnvironment(String name) {
    return matches(makefile, "^ifndef " + name + "\\b|^" + name + " *+\\?=");
  }

  static boolean matches(String text, String regex) {
    return Pattern.compile(regex, Pattern.MULTILINE).matcher(text).find();
  }

  private static @Nullable String lastLiteral(String text, String assignment) {
    Matcher line =
        Pattern.compile("^" + assignment + "([^#\r\n]*)", Pattern.MULTILINE).matcher(text);
    String value = null;
    while (line.find()) {
      value = line.group(1).replaceAll("['\"]", "").strip();
    }
    return value == null || value.contains("$") || value.contains("`") ? null : value;
  }

  /** A variable that two of ucore's source files define with no initialiser, if there is one. */
  @Nullable Clash findClashingGlobal() throws SetupException {
    Map<String, Path> definedIn = new HashMap<>();
    for (Path source : kernelSources()) {
      Path name = folder.relativize(source);
      Matcher global = BARE_GLOBAL.matcher(withoutComments(read(source)));
      while (global.find()) {
        Path earlier = definedIn.putIfAbsent(global.group(1), name);
        if (earlier != null && !earlier.equals(name)) {
          return new Clash(global.group(1), earlier, name);
        }
      }
    }
    return null;
  }

  private static String withoutComments(String source) {
    return source.replaceAll("(?s)/\\*.*?(\\*/|\\z)|//[^\n]*", "");
  }

  private List<Path> kernelSources() throws SetupException {
    if (!has("kern")) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder.resolve("kern"), SOURCE_DEPTH)) {
      return files.filter(f -> f.toString().endsWith(".c")).limit(MOST_SOURCES).sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      throw unreadable(folder.resolve("kern"));
    }
  }

  private static String read(Path file) throws SetupException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MOST_BYTES), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw unreadable(file);
    }
  }

  private static SetupException unreadable(Path file) {
    return new SetupException(file + " cannot be read; check its permissions");
  }
}
