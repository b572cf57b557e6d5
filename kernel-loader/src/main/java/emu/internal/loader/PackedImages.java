package emu.internal.loader;

import java.io.IOException;

/** The way in for compressed files and archives, kept apart so that a plain boot never loads it. */
final class PackedImages {
  private PackedImages() {}

  static KernelImage load(Input input, LoadRequest request) throws IOException, BadImageException {
    Unpacker unpacker = new Unpacker(input.name);
    return unpacker.decompress(
        input,
        plain ->
            plain.format.isArchive()
                ? new HandIn(plain.name, request, unpacker).load(plain)
                : ImageLoader.loadPlain(plain, request));
  }

  static ElfFile readSymbols(Input input) throws IOException, BadImageException {
    return new Unpacker(input.name).decompress(input, SymbolFiles::read);
  }
}
