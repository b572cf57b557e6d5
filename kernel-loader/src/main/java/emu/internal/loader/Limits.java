package emu.internal.loader;

/** Bounds on input, chosen so that the worst file is refused quickly under a 256 MB heap. */
public final class Limits {
  static final int MIB = 1 << 20;

  /** One image or symbol file, decompressed; also all that is kept from one archive. */
  public static final int IMAGE_BYTES = 64 * MIB;

  /** Loadable segments in an ELF. */
  public static final int ELF_SEGMENTS = 64;

  /** Sections in an ELF. */
  public static final int ELF_SECTIONS = 16_384;

  /** The bytes of a symbol's name; the rest is cut off. */
  public static final int NAME_BYTES = 1024;

  /** The compressed debug sections of an ELF, once inflated; those past it are ignored. */
  public static final int INFLATED_DEBUG_BYTES = 16 * MIB;

  /** Entries in an archive, with those of the archives inside it. */
  public static final int ARCHIVE_ENTRIES = 20_000;

  /** The table of contents of a zip. */
  public static final int ZIP_DIRECTORY_BYTES = 2 * MIB;

  /** The headers of one tar entry, long names included. */
  public static final int TAR_HEADER_BYTES = 64 * 1024;

  /** Layers of archive and compression; a {@code .tar.gz} is two. */
  public static final int NESTING = 4;

  /** The dictionary of an xz stream: that of {@code xz -9}. */
  public static final int XZ_DICTIONARY_BYTES = 64 * MIB;

  /** The dictionary of an xz stream inside another: that of plain {@code xz}. */
  public static final int INNER_XZ_DICTIONARY_BYTES = 8 * MIB;

  /** The dictionaries of all the xz blocks in one file, added up. */
  public static final int ALL_XZ_DICTIONARY_BYTES = 1024 * MIB;

  /** Compressed streams in one file, whether joined together or in an archive. */
  public static final int STREAMS = 2500;

  /** The bytes read from one file's archive entries; and, apart, those fed to decompressors. */
  public static final int SCANNED_BYTES = 128 * MIB;

  private Limits() {}

  /** A size as people write it, rounded up. */
  static String size(long bytes) {
    if (bytes < 0 || bytes >= 10 * MIB || (bytes > 0 && bytes % MIB == 0)) {
      return (((bytes - 1) >>> 20) + 1) + " MiB";
    }
    return bytes >= 10 * 1024 ? (bytes + 1023) / 1024 + " KiB" : bytes + " bytes";
  }
}
