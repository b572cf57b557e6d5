package emu.internal.loader;

import emu.internal.loader.Archives.Entry;
import emu.internal.loader.Archives.Kind;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** Walks a tar as it streams by. */
final class TarWalker {
  private static final int BLOCK_BYTES = 512;

  private final String name;
  private final Unpacker unpacker;
  private final InputStream source;
  private final TarArchiveInputStream tar;
  private long position;

  /** Where the headers being read must end: the library would buffer a name of any length. */
  private long headerLimit = Long.MAX_VALUE;

  TarWalker(Input archive, Unpacker unpacker) {
    this.name = archive.name;
    this.unpacker = unpacker;
    this.source = new BufferedInputStream(archive, 64 * 1024);
    // Latin-1 keeps the bytes of each name, for EntryNames to decode.
    this.tar =
        new TarArchiveInputStream(new MeteredStream(name, source, this::advance), "ISO-8859-1");
  }

  void walk(Archives.Visitor visitor) throws IOException, BadImageException {
    for (TarArchiveEntry header = next(); header != null; header = next()) {
      unpacker.countEntry();
      unpacker.countScanned(Math.max(header.getSize(), header.getRealSize()));
      InputStream contents = new MeteredStream(name, tar, bytes -> {});
      Entry entry = new Entry(nameOf(header), kindOf(header), (header.getMode() & 0100) != 0);
      if (!EntryNames.isLitter(entry.name())) {
        visitor.visit(entry, contents);
      }
      contents.transferTo(OutputStream.nullOutputStream());
    }
    // A decompressor verifies its checksum only at the very end.
    new MeteredStream(name, source, unpacker::countScanned)
        .transferTo(OutputStream.nullOutputStream());
  }

  private @Nullable TarArchiveEntry next() throws Refusal {
    long start = position;
    headerLimit = start + Limits.TAR_HEADER_BYTES;
    TarArchiveEntry header;
    try {
      header = tar.getNextEntry();
    } catch (IOException | RuntimeException e) {
      throw Refusal.of(name, e);
    }
    headerLimit = Long.MAX_VALUE;
    unpacker.countScanned(position - start);
    // The library takes the end of the input for the block of zeroes that ends an archive.
    long padding = -start & (BLOCK_BYTES - 1);
    if (header == null && position < start + padding + BLOCK_BYTES) {
      throw Refusal.truncated(name);
    } else if (header != null && !header.isCheckSumOK()) {
      throw Refusal.damaged(name);
    }
    return header;
  }

  private void advance(long bytes) throws Refusal {
    position += bytes;
    if (position > headerLimit) {
      throw unpacker.overLimit(
          "an entry's header is longer than " + Limits.size(Limits.TAR_HEADER_BYTES));
    }
  }

  private static String nameOf(TarArchiveEntry header) {
    String name = header.getName();
    // A name from a POSIX extended header has been decoded already.
    boolean undecoded = StandardCharsets.ISO_8859_1.newEncoder().canEncode(name);
    return EntryNames.normalize(
        undecoded ? EntryNames.decode(name.getBytes(StandardCharsets.ISO_8859_1)) : name);
  }

  private static Kind kindOf(TarArchiveEntry header) {
    if (header.isDirectory()) {
      return Kind.DIRECTORY;
    } else if (header.isSymbolicLink() || header.isLink()) {
      return Kind.LINK;
    }
    boolean special = header.isBlockDevice() || header.isCharacterDevice() || header.isFIFO();
    return special ? Kind.OTHER : Kind.FILE;
  }
}
