package emu.internal.loader;

import emu.internal.loader.dwarf.DebugInfo;
import java.io.File;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel, placed in physical memory. Machines on several threads may share one. */
public final class KernelImage {
  private final String name;
  private final List<Segment> segments;
  private final LoadRequest request;

  /** Null for a raw image. */
  private final @Nullable Placement placement;

  private @Nullable Placement symbolFile;

  /** A raw image's file, until the search for an ELF beside it has been made. */
  private @Nullable File searchBeside;

  private @Nullable Symbols symbols;
  private @Nullable DebugInfo debugInfo;
  private @Nullable String sha256;

  /** A raw image. */
  KernelImage(String name, byte[] bytes, LoadRequest request, @Nullable File searchBeside) {
    this.name = name;
    this.segments = List.of(new Segment(request.loadAddress(), bytes, bytes.length));
    this.request = request;
    this.placement = null;
    this.searchBeside = searchBeside;
  }

  KernelImage(ElfFile elf, LoadRequest request) throws BadImageException {
    this.name = elf.name;
    this.request = request;
    this.placement = new Placement(elf, request, false);
    this.segments = List.copyOf(placement.segments(request));
    this.symbolFile = placement;
  }

  /** The file as the user named it, followed by the path inside it if it is an archive. */
  public String name() {
    return name;
  }

  /** What to put in RAM; all of it fits. */
  public List<Segment> segments() {
    return segments;
  }

  /** The physical address of the first instruction. */
  public long entry() {
    return placement == null ? request.loadAddress() : placement.entry();
  }

  /** Link address minus physical address; 0 for a raw image without symbols. */
  public long virtualOffset() {
    Placement linked = placement != null ? placement : symbolFile();
    return linked == null ? 0 : linked.virtualOffset();
  }

  /** False for a raw image, even one with symbols. */
  public boolean isElf() {
    return placement != null;
  }

  /** Empty where there are none, or they are damaged. */
  public synchronized Symbols symbols() {
    if (symbols == null) {
      Placement file = symbolFile();
      symbols = file == null ? Symbols.EMPTY : Symbols.of(file.elf);
    }
    return symbols;
  }

  /** Lines, types and call frames, from the same ELF as the symbols; empty if there is none. */
  public synchronized DebugInfo debugInfo() {
    if (debugInfo == null) {
      Placement file = symbolFile();
      debugInfo = new DebugInfo(new ElfDebugSections(file == null ? null : file.elf));
    }
    return debugInfo;
  }

  /**
   * Identifies what is loaded, however it was packed. For a raw image, this is what {@code
   * sha256sum} prints; for an ELF, it covers each segment's address, sizes and bytes.
   */
  public synchronized String sha256() {
    if (sha256 == null) {
      MessageDigest digest;
      try {
        digest = MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("every Java runtime has SHA-256", e);
      }
      for (Segment segment : segments) {
        if (isElf()) {
          ByteBuffer header = ByteBuffer.allocate(20).putLong(segment.address());
          digest.update(header.putLong(segment.memorySize()).putInt(segment.data().length).array());
        }
        digest.update(segment.data());
      }
      sha256 = HexFormat.of().formatHex(digest.digest());
    }
    return sha256;
  }

  /**
   * Takes symbols from {@code elf} if it holds this same kernel, and says whether it does.
   *
   * @param named whether the user chose it, in which case a file with no code is taken on trust
   */
  synchronized boolean adoptSymbols(ElfFile elf, boolean named) throws BadImageException {
    Placement candidate = new Placement(elf, request, !isElf());
    if (!candidate.agreesWith(segments) && !(named && candidate.isDebugOnly())) {
      return false;
    }
    symbolFile = candidate;
    searchBeside = null;
    return true;
  }

  private synchronized @Nullable Placement symbolFile() {
    File image = searchBeside;
    if (image != null) {
      searchBeside = null;
      SymbolFiles.adoptNeighbour(this, image);
    }
    return symbolFile;
  }
}
