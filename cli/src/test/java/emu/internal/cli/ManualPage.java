package emu.internal.cli;

import emu.internal.guests.Guests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown page of the manual, as {@link ManualIT} reads it. */
record ManualPage(Path file, String text) {
  private static final Pattern FENCE = Pattern.compile("(?ms)^```([^\n]*)\n(.*?)^```$");
  private static final Pattern CALL =
      Pattern.compile("(?m)^ *(?:\\$ )?(?:[\\w./-]*bin/)?((?:emu|qemu-system-riscv64) .*)");
  private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
  private static final Pattern LINK = Pattern.compile("\\]\\(([^):\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  /** A fenced block. {@code label} is what follows the opening backquotes. */
  record Block(String label, String body) {}

  static ManualPage read(Path file) throws IOException {
    return new ManualPage(file, Files.readString(file));
  }

  static List<ManualPage> all() throws IOException {
    List<ManualPage> pages = new ArrayList<>();
    for (String folder : List.of("", "docs", "benchmarks", "test-images")) {
      for (Path file : ClassArchive.list(Guests.root().resolve(folder))) {
        if (file.toString().endsWith(".md")) {
          pages.add(read(file));
        }
      }
    }
    return pages;
  }

  List<Block> blocks() {
    return FENCE.matcher(text).results().map(m -> new Block(m.group(1), m.group(2))).toList();
  }

  /** The words of each line of code that starts one of our launchers, up to any shell operator. */
  List<List<String>> launcherCalls() {
    // A console block is run instead, and may show a mistake on purpose.
    Stream<String> fenced =
        blocks().stream().filter(block -> !block.label().equals("console")).map(Block::body);
    Stream<String> indented = prose().replace("\\\n", "").lines().filter(s -> s.startsWith("    "));
    return Stream.concat(fenced, indented)
        .flatMap(code -> CALL.matcher(code.replace("\\\n", "")).results())
        .map(call -> words(call.group(1)))
        .toList();
  }

  private static List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> word.group())
        .takeWhile(word -> !word.matches("\\d?[<>|&;#].*"))
        .map(word -> word.replaceAll("['\"]", ""))
        .toList();
  }

  /** The targets of the links that stay inside the project. */
  List<String> links() {
    return LINK.matcher(prose()).results().map(link -> link.group(1)).toList();
  }

  /** The names by which links reach the headings, formed as GitHub forms them. */
  List<String> anchors() {
    return HEADING
        .matcher(prose())
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("(?U)[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private String prose() {
    return FENCE.matcher(text).replaceAll("");
  }

  @Override
  public String toString() {
    return Guests.root().relativize(file).toString();
  }
}
