package emu.internal.loader;

import java.io.File;
import java.io.IOException;

/** Finds the ELF that holds the symbols of an image. */
final class SymbolFiles {
  private SymbolFiles() {}

  /** Uses the file that the user named, or says why it will not do. */
  static void adoptNamed(KernelImage image, File file) throws BadImageException {
    ElfFile elf = read(file);
    if (elf.isCutShort()) {
      throw elf.truncated();
    } else if (Symbols.of(elf).isEmpty()) {
      throw new BadImageException(
          elf.name, "this ELF has no symbols; give the one from before `strip`");
    } else if (!image.adoptSymbols(elf, true)) {
      throw new BadImageException(
          elf.name,
          "its contents differ from "
              + image.name()
              + ", so its symbols would mislead; build both again, or leave out --symbols");
    }
  }

  /** Uses the first ELF with a likely name, beside {@code imageFile}, whose contents agree. */
  static void adoptNeighbour(KernelImage image, File imageFile) {
    String name = imageFile.getName();
    String stem = withoutExtension(name);
    String bare = withoutExtension(stem); // Of ucore.img.gz.
    String[] names = {
      stem + ".elf", "kernel", bare + ".elf", name + ".elf", stem, bare, "kernel.elf", "vmlinux"
    };
    for (String candidate : names) {
      File file = new File(imageFile.getParentFile(), candidate);
      if (!candidate.equals(name) && file.isFile() && tryAdopt(image, file)) {
        return;
      }
    }
  }

  private static boolean tryAdopt(KernelImage image, File file) {
    try {
      ElfFile elf = read(file);
      return !Symbols.of(elf).isEmpty() && image.adoptSymbols(elf, false);
    } catch (BadImageException e) {
      return false; // Nobody asked for this file, so its faults stop nothing.
    }
  }

  private static ElfFile read(File file) throws BadImageException {
    try (Input input = Input.open(file)) {
      return input.format.isCompressed() ? PackedImages.readSymbols(input) : read(input);
    } catch (IOException e) {
      throw Input.failure(file, e);
    }
  }

  static ElfFile read(Input input) throws IOException, BadImageException {
    if (input.format != Format.ELF && !Format.isLfsPointer(input.head)) {
      throw new BadImageException(
          input.name, "symbols come from an ELF, and this is not one; give one such as bin/kernel");
    }
    return new ElfFile(input.name, ImageLoader.readImage(input, null));
  }

  private static String withoutExtension(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }
}
