package emu.internal.loader;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Reads zip and tar hand-ins, compressed or not, within the {@link Limits}. */
public final class Archives {
  private Archives() {}

  /** What an entry is. Only a {@code FILE} has contents. */
  public enum Kind {
    FILE,
    DIRECTORY,
    /** A symbolic or hard link. */
    LINK,
    /** A device or a pipe. */
    OTHER
  }

  /**
   * One entry of an archive.
   *
   * @param name a relative path with forward slashes, and no {@code ..} or control characters
   */
  public record Entry(String name, Kind kind, boolean executable) {}

  /** Receives the entries in order. The litter that macOS adds is left out. */
  public interface Visitor {
    /** {@code contents} lasts until this returns, and need not be read or closed. */
    void visit(Entry entry, InputStream contents) throws IOException, BadImageException;
  }

  /** Whether the file's contents are a zip or a tar. False if it cannot be read. */
  public static boolean isArchive(Path file) {
    try (Input input = Input.open(file.toFile())) {
      return new Unpacker(input.name).decompress(input, plain -> plain.format.isArchive());
    } catch (IOException | BadImageException e) {
      return false;
    }
  }

  /**
   * Visits each entry. An archive inside the archive is a file like any other.
   *
   * @throws BadImageException if the archive is missing, damaged or past a limit
   * @throws IOException if the visitor's own work failed
   */
  public static void walk(Path archive, Visitor visitor) throws BadImageException, IOException {
    File file = archive.toFile();
    try (Input input = Input.open(file)) {
      Unpacker unpacker = new Unpacker(input.name);
      unpacker.decompress(
          input,
          plain -> {
            if (!plain.format.isArchive()) {
              throw new Refusal(plain.name, "this is not a zip or tar archive; pack it as one");
            }
            unpacker.walk(plain, visitor);
            return plain;
          });
    } catch (Refusal e) {
      throw Input.failure(file, e);
    }
  }

  /**
   * Writes the files and directories into {@code folder}, which should be new or empty. Links and
   * devices are never made, so nothing can lead outside it.
   *
   * @return the entries that were left out for that reason
   */
  public static List<Entry> extract(Path archive, Path folder)
      throws BadImageException, IOException {
    List<Entry> leftOut = new ArrayList<>();
    Files.createDirectories(folder);
    walk(
        archive,
        (entry, contents) -> {
          switch (entry.kind()) {
            case FILE -> write(resolve(archive, folder, entry), entry, contents);
            case DIRECTORY -> Files.createDirectories(resolve(archive, folder, entry));
            default -> leftOut.add(entry);
          }
        });
    return leftOut;
  }

  private static Path resolve(Path archive, Path folder, Entry entry) throws Refusal {
    try {
      return folder.resolve(entry.name());
    } catch (InvalidPathException e) {
      throw new Refusal(
          archive.toString(),
          "this system cannot name a file " + entry.name() + "; use a UTF-8 locale, or rename it");
    }
  }

  private static void write(Path target, Entry entry, InputStream contents) throws IOException {
    Files.createDirectories(target.toAbsolutePath().getParent());
    Files.copy(contents, target, StandardCopyOption.REPLACE_EXISTING);
    if (entry.executable()) {
      target.toFile().setExecutable(true);
    }
  }
}
