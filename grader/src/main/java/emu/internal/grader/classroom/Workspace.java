package emu.internal.grader.classroom;

import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.CheckFile;
import emu.internal.grader.judge.Logs;
import emu.internal.loader.Archives;
import emu.internal.loader.BadImageException;
import emu.internal.loader.Limits;
import emu.internal.machine.SetupException;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Makes one hand-in ready to grade, in a scratch folder if need be. The original is only read. */
final class Workspace implements AutoCloseable {
  /** Course sites wrap a student's archive in a folder or in another archive. */
  private static final int MOST_ARCHIVE_LAYERS = 2;

  private final CheckFile file;
  private final Path scratch;
  private int scratchFolders;

  Workspace(CheckFile file, Path scratch) {
    this.file = file;
    this.scratch = scratch;
  }

  /**
   * The top of the hand-in: the shallowest folder that holds the landmark.
   *
   * @throws SetupException if the hand-in is at fault
   */
  Path open(Path handIn) throws SetupException {
    try {
      Path top = findTop(handIn.toRealPath(), MOST_ARCHIVE_LAYERS);
      if (!file.builds() || top.startsWith(scratch)) {
        return nameable(top);
      }
      Path copy = newScratchName();
      FileTrees.copy(top, copy);
      return copy;
    } catch (IOException e) {
      String cause = Printable.cause(e).replace(scratch + File.separator, "");
      throw new SetupException("the hand-in cannot be opened: " + cause);
    }
  }

  private Path findTop(Path start, int archiveLayers) throws SetupException, IOException {
    if (!Files.isDirectory(start)) {
      return findTop(unpack(start), archiveLayers - 1);
    }
    List<Path> archives = new ArrayList<>();
    List<Path> level = List.of(start);
    for (int seen = 0; !level.isEmpty() && seen < Limits.ARCHIVE_ENTRIES; seen += level.size()) {
      List<Path> tops =
          level.stream().filter(folder -> Files.exists(folder.resolve(file.landmark()))).toList();
      if (tops.size() == 1) {
        return tops.get(0);
      } else if (tops.size() > 1) {
        throw ambiguous(start.relativize(tops.get(0)), start.relativize(tops.get(1)));
      }
      level = nextLevel(level, archives);
    }
    if (archives.size() == 1 && archiveLayers > 0) {
      return findTop(archives.get(0), archiveLayers);
    }
    throw new SetupException(
        "the hand-in has no " + file.landmark() + "; add it, or change 'landmark'");
  }

  private SetupException ambiguous(Path one, Path other) {
    return new SetupException(
        "both "
            + one
            + " and "
            + other
            + " hold "
            + file.landmark()
            + "; hand in one, or make 'landmark' tell them apart");
  }

  /** The folders inside the given ones. Any archives beside them are added to the list. */
  private static List<Path> nextLevel(List<Path> level, List<Path> archives) throws IOException {
    List<Path> next = new ArrayList<>();
    for (Path folder : level) {
      for (Path child : FileTrees.children(folder)) {
        String name = String.valueOf(child.getFileName());
        if (Submission.isLitter(name)) {
          continue;
        }
        if (FileTrees.isFolder(child)) {
          next.add(child);
        } else if (Submission.isNamedAsArchive(name)
            && Files.isRegularFile(child, LinkOption.NOFOLLOW_LINKS)) {
          archives.add(child);
        }
      }
    }
    return next;
  }

  /** Makes only files and folders, under names that {@link Archives} has made harmless. */
  private Path unpack(Path archive) throws SetupException, IOException {
    String shownName = Submission.fileName(archive);
    if (!Files.isRegularFile(archive)) {
      throw new SetupException(shownName + " is neither a folder nor a file; hand in a zip");
    }
    Path source = nameable(archive);
    Path folder = Files.createDirectory(newScratchName());
    boolean everything = file.builds();
    List<String> wanted = wantedFolders();
    try {
      Archives.walk(
          source,
          (entry, contents) -> {
            Path target = folder.resolve(nameable(entry.name()));
            if (entry.kind() == Archives.Kind.DIRECTORY && everything) {
              Files.createDirectories(target);
            } else if (entry.kind() == Archives.Kind.FILE
                && (everything || isWanted(entry.name(), wanted))) {
              Files.createDirectories(target.getParent());
              Files.copy(contents, target, StandardCopyOption.REPLACE_EXISTING);
              target.toFile().setExecutable(entry.executable());
            }
          });
    } catch (BadImageException e) {
      throw new SetupException(e.getMessage().replace(source.toString(), shownName));
    }
    return folder;
  }

  /**
   * With nothing to build, only the folders of the named files are needed. They are taken whole,
   * since an image's symbols lie beside it.
   */
  private List<String> wantedFolders() {
    Stream<Path> named = file.runs().stream().flatMap(run -> run.machine().files().stream());
    return Stream.concat(named, Stream.of(file.landmark()))
        .filter(path -> !path.isAbsolute())
        .map(path -> path.normalize().getParent())
        .map(parent -> parent == null ? "/" : "/" + parent + "/")
        .distinct()
        .toList();
  }

  private boolean isWanted(String name, List<String> wanted) {
    String path = "/" + name;
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return wanted.stream().anyMatch(folder::endsWith)
        || folder.contains("/" + file.landmark() + "/")
        || Submission.isNamedAsArchive(name);
  }

  /** Outside a UTF-8 locale Java cannot make a file with a Chinese name; any other name will do. */
  private static String nameable(String name) {
    return Logs.canName(name)
        ? name
        : URLEncoder.encode(name, StandardCharsets.UTF_8).replace("%2F", "/");
  }

  /** The path, or a link to it if its name would not survive being passed on as text. */
  private Path nameable(Path path) throws IOException {
    boolean garbled = path.toString().contains("\ufffd");
    return garbled ? Files.createSymbolicLink(newScratchName(), path) : path;
  }

  private Path newScratchName() throws IOException {
    Files.createDirectories(scratch);
    return scratch.resolve(Integer.toString(++scratchFolders));
  }

  @Override
  public void close() {
    if (scratchFolders > 0) {
      FileTrees.delete(scratch);
    }
  }
}
