package emu.internal.loader;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Loads a kernel from a file, which it recognises by content. */
public final class ImageLoader {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

  private ImageLoader() {}

  /** Reads a raw image or an ELF, which may be compressed or in an archive, and places it. */
  public static KernelImage load(LoadRequest request) throws BadImageException {
    File file = request.file().toFile();
    KernelImage image;
    try (Input input = Input.open(file)) {
      image = load(input, request);
    } catch (IOException e) {
      throw Input.failure(file, e);
    }
    Path symbols = request.symbols();
    if (symbols != null) {
      SymbolFiles.adoptNamed(image, symbols.toFile());
    }
    return image;
  }

  /** Reads a file such as an initrd as it is, with no decompression. */
  public static byte[] readBlob(Path path, long maxBytes) throws BadImageException {
    File file = path.toFile();
    // Half of the heap, since the guest's RAM needs as much again.
    long hostLimit = Math.min(Runtime.getRuntime().maxMemory() / 2, LARGEST_ARRAY);
    try (Input input = Input.open(file)) {
      if (input.head.length == 0) {
        throw new BadImageException(input.name, "the file is empty; build or copy it again");
      } else if (Format.isLfsPointer(input.head)) {
        throw new BadImageException(input.name, String.valueOf(Format.objection(input.head)));
      }
      // A pipe's bytes are held twice while they are joined.
      long limit = Math.min(maxBytes, input.file == null ? hostLimit / 2 : hostLimit);
      byte[] bytes = input.readAll(limit);
      if (bytes == null) {
        throw new BadImageException(
            input.name,
            "the file is larger than the "
                + Limits.size(Math.max(limit, 0))
                + " that there is room for; make it smaller, or raise "
                + (limit == maxBytes ? "--memory" : "Java's -Xmx"));
      }
      return bytes;
    } catch (IOException e) {
      throw Input.failure(file, e);
    }
  }

  static KernelImage load(Input input, LoadRequest request) throws IOException, BadImageException {
    boolean packed = input.format.isCompressed() || input.format.isArchive();
    return packed ? PackedImages.load(input, request) : loadPlain(input, request);
  }

  /** Loads an input that is neither compressed nor an archive. */
  static KernelImage loadPlain(Input input, LoadRequest request)
      throws IOException, BadImageException {
    if (request.member() != null) {
      throw new BadImageException(input.name, "this is not an archive; leave out --member");
    }
    return place(input.name, readImage(input, request), input.format, request, true);
  }

  /** Reads a raw image or an ELF, stopping as soon as it is known to be unfit. */
  static byte[] readImage(Input input, @Nullable LoadRequest request)
      throws IOException, BadImageException {
    checkHead(input);
    boolean raw = input.format != Format.ELF;
    long room = raw && request != null ? request.roomAt(request.loadAddress()) : Long.MAX_VALUE;
    byte[] bytes = input.readAll(Math.min(room, Limits.IMAGE_BYTES));
    if (bytes != null) {
      return bytes;
    }
    long size = input.file == null ? 0 : input.file.length();
    String limit = "the limit of " + Limits.size(Limits.IMAGE_BYTES);
    if (request != null && room < Limits.IMAGE_BYTES && size <= Limits.IMAGE_BYTES) {
      String needed = size > 0 ? Limits.size(size) : "more than " + Limits.size(room);
      throw doesNotFit(input.name, needed, request.loadAddress(), request);
    }
    throw new BadImageException(
        input.name,
        raw
            ? "the image does not fit in " + limit + "; check that it is a kernel, not a disk"
            : "the ELF does not fit in " + limit + "; shrink it with `objcopy --strip-debug`");
  }

  /** Refuses what its first bytes show to be no kernel for this machine. */
  static void checkHead(Input input) throws BadImageException {
    String objection =
        input.format == Format.ELF ? ElfFile.objection(input.head) : Format.objection(input.head);
    if (objection != null) {
      throw new BadImageException(input.name, objection);
    }
  }

  static KernelImage place(
      String name, byte[] bytes, Format format, LoadRequest request, boolean searchFolder)
      throws BadImageException {
    if (format == Format.ELF) {
      ElfFile elf = new ElfFile(name, bytes);
      if (elf.isCutShort()) {
        throw elf.truncated();
      }
      return new KernelImage(elf, request);
    } else if (bytes.length > request.roomAt(request.loadAddress())) {
      throw doesNotFit(name, Limits.size(bytes.length), request.loadAddress(), request);
    }
    return new KernelImage(name, bytes, request, searchFolder ? request.file().toFile() : null);
  }

  static BadImageException doesNotFit(String name, String size, long address, LoadRequest request) {
    boolean belowRam = Long.compareUnsigned(address, request.ramBase()) < 0;
    return new BadImageException(
        name,
        "the image does not fit in RAM: it needs "
            + size
            + " at 0x"
            + Long.toHexString(address)
            + ", and RAM is "
            + Limits.size(request.ramSize())
            + " at 0x"
            + Long.toHexString(request.ramBase())
            + (belowRam ? "; load it at an address in RAM" : "; raise --memory"));
  }
}
