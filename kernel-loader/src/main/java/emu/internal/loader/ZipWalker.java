package emu.internal.loader;

import emu.internal.loader.Archives.Entry;
import emu.internal.loader.Archives.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Walks a zip by its table of contents, which alone has the file modes. */
final class ZipWalker {
  /** The methods whose decoders need little memory, whatever the input says. */
  private static final List<Integer> METHODS =
      List.of(
          ZipMethod.STORED.getCode(),
          ZipMethod.DEFLATED.getCode(),
          ZipMethod.ENHANCED_DEFLATED.getCode(),
          ZipMethod.BZIP2.getCode());

  private final String name;
  private final Unpacker unpacker;
  private long directoryBytes;
  private boolean directoryRead;

  private ZipWalker(String name, Unpacker unpacker) {
    this.name = name;
    this.unpacker = unpacker;
  }

  static void walk(Input archive, Unpacker unpacker, Archives.Visitor visitor)
      throws IOException, BadImageException {
    ZipWalker walker = new ZipWalker(archive.name, unpacker);
    if (archive.file != null) {
      try (SeekableByteChannel channel = Files.newByteChannel(archive.file.toPath())) {
        walker.walk(channel, visitor);
      }
    } else {
      byte[] bytes = unpacker.keep(archive);
      walker.walk(new SeekableInMemoryByteChannel(bytes), visitor);
      unpacker.release(bytes);
    }
  }

  private void walk(SeekableByteChannel channel, Archives.Visitor visitor)
      throws IOException, BadImageException {
    try (ZipFile zip = open(channel)) {
      List<ZipArchiveEntry> headers = Collections.list(zip.getEntries());
      for (int i = 0; i < headers.size(); i++) {
        unpacker.countEntry();
      }
      for (ZipArchiveEntry header : headers) {
        String path = EntryNames.decode(header.getRawName());
        Entry entry =
            new Entry(
                EntryNames.normalize(path),
                kindOf(header, path),
                (header.getUnixMode() & 0100) != 0);
        if (!EntryNames.isLitter(entry.name())) {
          try (InputStream contents = contents(zip, header)) {
            visitor.visit(entry, new MeteredStream(name, contents, unpacker::countScanned));
          }
        }
      }
    }
  }

  private ZipFile open(SeekableByteChannel channel) throws Refusal {
    try {
      ZipFile zip =
          ZipFile.builder()
              .setSeekableByteChannel(new MeteredChannel(channel))
              .setIgnoreLocalFileHeader(true)
              .get();
      directoryRead = true;
      return zip;
    } catch (IOException | RuntimeException e) {
      throw Refusal.of(name, e);
    }
  }

  private InputStream contents(ZipFile zip, ZipArchiveEntry header) throws Refusal {
    if (header.getGeneralPurposeBit().usesEncryption()) {
      throw new Refusal(name, "the archive is encrypted; pack it again without a password");
    } else if (!METHODS.contains(header.getMethod())) {
      throw new Refusal(name, "its compression method is unusual; pack it again with plain `zip`");
    }
    try {
      // The library does not verify checksums.
      return new CheckedInputStream(zip.getInputStream(header), new CRC32()) {
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
          int count = super.read(buffer, offset, length);
          if (count < 0 && getChecksum().getValue() != header.getCrc()) {
            throw new IOException("wrong checksum");
          }
          return count;
        }
      };
    } catch (IOException | RuntimeException e) {
      throw Refusal.of(name, e);
    }
  }

  private static Kind kindOf(ZipArchiveEntry header, String path) {
    if (path.endsWith("/") || path.endsWith("\\")) {
      return Kind.DIRECTORY;
    }
    return header.isUnixSymlink() ? Kind.LINK : Kind.FILE;
  }

  private void countRead(int bytes) throws Refusal {
    if (directoryRead) {
      unpacker.countPacked(bytes);
      return;
    }
    directoryBytes += bytes;
    if (directoryBytes > Limits.ZIP_DIRECTORY_BYTES) {
      throw unpacker.overLimit(
          "its list of entries is longer than " + Limits.size(Limits.ZIP_DIRECTORY_BYTES));
    }
  }

  /** Counts reads, since the library builds the whole table of contents before we see any. */
  private final class MeteredChannel implements SeekableByteChannel {
    private final SeekableByteChannel source;

    MeteredChannel(SeekableByteChannel source) {
      this.source = source;
    }

    @Override
    public int read(ByteBuffer buffer) throws IOException {
      int count = source.read(buffer);
      countRead(Math.max(count, 0));
      return count;
    }

    @Override
    public long position() throws IOException {
      return source.position();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
      source.position(position);
      return this;
    }

    @Override
    public long size() throws IOException {
      return source.size();
    }

    @Override
    public boolean isOpen() {
      return source.isOpen();
    }

    @Override
    public void close() throws IOException {
      source.close();
    }

    @Override
    public int write(ByteBuffer buffer) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }
  }
}
