package emu.internal.loader;

import java.io.IOException;
import java.io.InputStream;

/** Peels the layers of one file, and holds all of them together to the {@link Limits}. */
final class Unpacker {
  private final String name;
  private long scanned;
  private long packed;
  private long dictionaries;
  private long kept;
  private int streams;
  private int entries;
  private int depth;
  private boolean insideXz;

  /** What to do with the bytes under the compression. */
  interface Reader<T> {
    T read(Input plain) throws IOException, BadImageException;
  }

  Unpacker(String name) {
    this.name = name;
  }

  /** Gives {@code reader} the input with any compression taken off. */
  <T> T decompress(Input input, Reader<T> reader) throws IOException, BadImageException {
    if (!input.format.isCompressed()) {
      return reader.read(input);
    }
    descend();
    boolean wasInsideXz = insideXz;
    int dictionary = insideXz ? Limits.INNER_XZ_DICTIONARY_BYTES : Limits.XZ_DICTIONARY_BYTES;
    try (InputStream decoder = new Decompressor(input, this, dictionary)) {
      insideXz |= input.format == Format.XZ;
      InputStream plain = new MeteredStream(input.name, decoder, bytes -> {});
      return decompress(new Input(input.name, plain, null), reader);
    } finally {
      insideXz = wasInsideXz;
      depth--;
    }
  }

  /** Visits the entries of an archive that has been decompressed. */
  void walk(Input archive, Archives.Visitor visitor) throws IOException, BadImageException {
    descend();
    try {
      if (archive.format == Format.ZIP) {
        ZipWalker.walk(archive, this, visitor);
      } else {
        new TarWalker(archive, this).walk(visitor);
      }
    } finally {
      depth--;
    }
  }

  /** Reads an input into memory. */
  byte[] keep(Input input) throws IOException {
    byte[] bytes = input.readAll(Limits.IMAGE_BYTES - kept);
    if (bytes == null) {
      throw new Refusal(
          input.name,
          "more than the limit of "
              + Limits.size(Limits.IMAGE_BYTES)
              + " would have to be held in memory; pick one kernel with --member NAME, or unpack"
              + " the archive");
    }
    kept += bytes.length;
    return bytes;
  }

  /** Notes that bytes from {@link #keep} are no longer held. */
  void release(byte[] bytes) {
    kept -= bytes.length;
  }

  void countScanned(long bytes) throws Refusal {
    if (bytes < 0 || bytes > Limits.SCANNED_BYTES - scanned) {
      throw overLimit("it unpacks to more than " + Limits.size(Limits.SCANNED_BYTES));
    }
    scanned += bytes;
  }

  void countPacked(long bytes) throws Refusal {
    packed += bytes;
    if (packed > Limits.SCANNED_BYTES) {
      throw overLimit("it has more than " + Limits.size(Limits.SCANNED_BYTES) + " to decompress");
    }
  }

  void countDictionary(long bytes) throws Refusal {
    dictionaries += bytes;
    if (dictionaries > Limits.ALL_XZ_DICTIONARY_BYTES) {
      throw overLimit(
          "its xz dictionaries add up to more than " + Limits.size(Limits.ALL_XZ_DICTIONARY_BYTES));
    }
  }

  void countStream() throws Refusal {
    if (++streams > Limits.STREAMS) {
      throw overLimit("it has more than " + Limits.STREAMS + " compressed streams");
    }
  }

  void countEntry() throws Refusal {
    if (++entries > Limits.ARCHIVE_ENTRIES) {
      throw overLimit("it has more than " + Limits.ARCHIVE_ENTRIES + " entries");
    }
  }

  Refusal overLimit(String problem) {
    return new Refusal(name, problem + ", which is the limit; pack only what is needed");
  }

  private void descend() throws Refusal {
    if (++depth > Limits.NESTING) {
      throw overLimit("archives and compression are nested more than " + Limits.NESTING + " deep");
    }
  }
}
