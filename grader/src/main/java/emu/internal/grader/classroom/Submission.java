package emu.internal.grader.classroom;

import emu.internal.grader.Printable;
import emu.internal.machine.SetupException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One student's folder or archive, and the name that it has in reports. */
public record Submission(String name, Path path) {
  private static final Pattern ARCHIVE_SUFFIX =
      Pattern.compile("(?i)(?<=.)\\.(zip|tar|tgz|tbz2|txz|tar\\.(gz|bz2|xz))$");
  private static final Set<String> LITTER = Set.of("__MACOSX", "Thumbs.db", "desktop.ini");

  /**
   * Lists a class in order of name. A stray file is listed too, so that a student who used the
   * wrong format is not overlooked.
   *
   * @param ours the check file and the reports, which may lie among the hand-ins
   */
  public static List<Submission> list(Path folder, List<Path> ours) throws SetupException {
    if (!Files.isDirectory(folder)) {
      throw new SetupException(
          folder
              + " is not a folder; --submissions takes one with a folder or archive per student");
    }
    List<Path> skipped = ours.stream().map(path -> path.toAbsolutePath().normalize()).toList();
    List<Submission> found;
    try (Stream<Path> entries = Files.list(folder.toAbsolutePath())) {
      found =
          entries
              .filter(path -> !skipped.contains(path.normalize()))
              .map(path -> new Submission(fileName(path), path))
              .filter(entry -> !isLitter(entry.name))
              .toList();
    } catch (IOException e) {
      throw new SetupException("cannot list the hand-ins: " + Printable.cause(e));
    }
    if (found.isEmpty()) {
      throw new SetupException(folder + " is empty; put a folder or archive per student in it");
    }
    return withoutSuffixes(found);
  }

  /** Drops .zip and the like, except where two hand-ins would then share a name. */
  private static List<Submission> withoutSuffixes(List<Submission> found) {
    Map<String, Integer> uses = new HashMap<>();
    found.forEach(entry -> uses.merge(entry.stem(), 1, Integer::sum));
    List<Submission> named = new ArrayList<>();
    for (Submission entry : found) {
      boolean unique = uses.getOrDefault(entry.stem(), 0) == 1;
      named.add(unique ? new Submission(entry.stem(), entry.path) : entry);
    }
    named.sort(Comparator.comparing(Submission::name).thenComparing(Submission::path));
    return named;
  }

  private String stem() {
    return ARCHIVE_SUFFIX.matcher(name).replaceFirst("");
  }

  static boolean isNamedAsArchive(String name) {
    return ARCHIVE_SUFFIX.matcher(name).find();
  }

  static boolean isLitter(String name) {
    return name.startsWith(".") || LITTER.contains(name);
  }

  /** The name, even where the locale is not UTF-8 or {@code unzip} has left it in GBK. */
  static String fileName(Path path) {
    String name = String.valueOf(path.getFileName());
    if (name.contains("\ufffd")) {
      // Only a URI shows the bytes of a name that Java could not decode.
      String uri = path.toUri().getRawPath().replaceFirst("/$", "").replace("+", "%2B");
      String encoded = uri.substring(uri.lastIndexOf('/') + 1);
      name = URLDecoder.decode(encoded, StandardCharsets.UTF_8);
      if (name.contains("\ufffd")) {
        byte[] raw =
            URLDecoder.decode(encoded, StandardCharsets.ISO_8859_1)
                .getBytes(StandardCharsets.ISO_8859_1);
        name = new String(raw, Charset.forName("GB18030"));
      }
    }
    return Printable.escaped(Normalizer.normalize(name, Normalizer.Form.NFC));
  }
}
