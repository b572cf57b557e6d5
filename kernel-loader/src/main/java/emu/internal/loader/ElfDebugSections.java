package emu.internal.loader;

import emu.internal.loader.ElfFile.Section;
import emu.internal.loader.dwarf.DebugSection;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Hands the sections of an ELF to the DWARF reader, inflating those that {@code -gz} shrank. */
final class ElfDebugSections implements DebugSection.Source {
  private static final int COMPRESSION_HEADER_BYTES = 24;
  private static final int ELFCOMPRESS_ZLIB = 1;

  private final @Nullable ElfFile elf;
  private long room = Limits.INFLATED_DEBUG_BYTES;

  ElfDebugSections(@Nullable ElfFile elf) {
    this.elf = elf;
  }

  @Override
  public DebugSection find(String name) {
    Section section = elf == null ? null : elf.stored(name);
    if (elf == null || section == null) {
      return DebugSection.NONE;
    }
    int offset = (int) section.offset();
    int size = (int) section.size();
    return section.isCompressed()
        ? inflate(elf.bytes, offset, size)
        : new DebugSection(elf.bytes, offset, size, section.address());
  }

  private DebugSection inflate(byte[] file, int offset, int size) {
    if (size < COMPRESSION_HEADER_BYTES || ElfFile.u32(file, offset) != ELFCOMPRESS_ZLIB) {
      return DebugSection.NONE;
    }
    long fullSize = ElfFile.u64(file, offset + 8);
    if (fullSize < 0 || fullSize > room) {
      return DebugSection.NONE;
    }
    room -= fullSize;
    byte[] bytes = new byte[(int) fullSize];
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(file, offset + COMPRESSION_HEADER_BYTES, size - COMPRESSION_HEADER_BYTES);
      return new DebugSection(bytes, 0, inflater.inflate(bytes), 0);
    } catch (DataFormatException e) {
      return DebugSection.NONE;
    } finally {
      inflater.end();
    }
  }
}
