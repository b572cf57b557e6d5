package emu.internal.loader;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The headers of a 64-bit RISC-V ELF executable, as the System V ABI lays them out. */
final class ElfFile {
  private static final int HEADER_BYTES = 64;
  private static final int PROGRAM_HEADER_BYTES = 56;
  private static final int SECTION_HEADER_BYTES = 64;
  private static final int ET_REL = 1;
  private static final int ET_EXEC = 2;
  private static final int ET_DYN = 3;
  private static final int EM_RISCV = 243;
  private static final int PT_LOAD = 1;

  /** A loadable segment: {@code fileSize} bytes at {@code offset}, all inside the file. */
  record Load(
      int offset, int fileSize, long virtual, long physical, long memorySize, boolean executable) {
    boolean contains(long address) {
      return Long.compareUnsigned(address - virtual, memorySize) < 0;
    }
  }

  /** A section header. Nothing in it has been checked. */
  record Section(int name, int type, long flags, long address, long offset, long size, int link) {
    static final int PROGBITS = 1;
    static final int SYMTAB = 2;
    static final int NOBITS = 8;

    /** Whether it takes up addresses in the guest, which thread-local zeroes do not. */
    boolean isAllocated() {
      return (flags & 2) != 0 && size != 0 && !(type == NOBITS && (flags & 0x400) != 0);
    }

    boolean isExecutable() {
      return (flags & 4) != 0;
    }

    boolean isCompressed() {
      return (flags & 0x800) != 0;
    }

    boolean contains(long other) {
      return Long.compareUnsigned(other - address, size) < 0;
    }
  }

  final String name;
  final byte[] bytes;
  final long entry;
  final List<Load> loads = new ArrayList<>();

  /** Empty where the table is absent or damaged, since a kernel runs without it. */
  final List<Section> sections = new ArrayList<>();

  ElfFile(String name, byte[] bytes) throws BadImageException {
    String objection = objection(bytes);
    if (objection != null) {
      throw new BadImageException(name, objection);
    }
    this.name = name;
    this.bytes = bytes;
    this.entry = entryOf(bytes);
    readLoads();
    readSections();
  }

  /** Why an ELF that starts with these bytes cannot run here; null if it can. */
  static @Nullable String objection(byte[] head) {
    if (head.length < HEADER_BYTES) {
      return "the ELF is truncated inside its header; build or copy it again";
    }
    int machine = head[5] == 2 ? Character.reverseBytes((char) u16(head, 18)) : u16(head, 18);
    if (machine != EM_RISCV) {
      String other =
          switch (machine) {
            case 3 -> "32-bit x86";
            case 62 -> "x86-64";
            case 40, 183 -> "ARM";
            case 8 -> "MIPS";
            case 258 -> "LoongArch";
            default -> "machine " + machine;
          };
      return "this ELF is for " + other + ", not RISC-V; build it with riscv64-unknown-elf-gcc";
    } else if (head[4] != 2) {
      return "this is a 32-bit ELF, and emu runs RV64; build it with -march=rv64gc -mabi=lp64d";
    } else if (head[5] != 1) {
      return "this ELF is big-endian; build it with -mlittle-endian";
    }
    return switch (u16(head, 16)) {
      case ET_EXEC, ET_DYN -> null;
      case ET_REL -> "this is an object file; give the linked kernel, such as bin/kernel";
      default -> "this ELF is not an executable; give the linked kernel, such as bin/kernel";
    };
  }

  static long entryOf(byte[] head) {
    return u64(head, 24);
  }

  /** Whether the file ends before its section table does, which linkers put last. */
  boolean isCutShort() {
    return !holds(u64(bytes, 40), (long) u16(bytes, 60) * SECTION_HEADER_BYTES);
  }

  private void readLoads() throws BadImageException {
    long table = u64(bytes, 32);
    int count = u16(bytes, 56);
    if (count > 0 && u16(bytes, 54) != PROGRAM_HEADER_BYTES) {
      throw damaged("its program headers have the wrong size");
    } else if (!holds(table, (long) count * PROGRAM_HEADER_BYTES)) {
      throw truncated();
    }
    for (int i = 0; i < count; i++) {
      int at = (int) table + i * PROGRAM_HEADER_BYTES;
      long fileSize = u64(bytes, at + 32);
      long memorySize = u64(bytes, at + 40);
      if (u32(bytes, at) != PT_LOAD || memorySize == 0) {
        continue;
      }
      long offset = u64(bytes, at + 8);
      if (fileSize != 0 && !holds(offset, fileSize)) {
        throw truncated();
      } else if (memorySize < fileSize) {
        throw damaged("a segment has an impossible size");
      } else if (loads.size() == Limits.ELF_SEGMENTS) {
        throw damaged("it has more than the limit of " + Limits.ELF_SEGMENTS + " segments");
      }
      loads.add(
          new Load(
              fileSize == 0 ? bytes.length : (int) offset,
              (int) fileSize,
              u64(bytes, at + 16),
              u64(bytes, at + 24),
              memorySize,
              (u32(bytes, at + 4) & 1) != 0));
    }
  }

  private void readSections() {
    int count = u16(bytes, 60);
    if (isCutShort() || u16(bytes, 58) != SECTION_HEADER_BYTES || count > Limits.ELF_SECTIONS) {
      return;
    }
    for (int i = 0, at = (int) u64(bytes, 40); i < count; i++, at += SECTION_HEADER_BYTES) {
      sections.add(
          new Section(
              u32(bytes, at),
              u32(bytes, at + 4),
              u64(bytes, at + 8),
              u64(bytes, at + 16),
              u64(bytes, at + 24),
              u64(bytes, at + 32),
              u32(bytes, at + 40)));
    }
  }

  /** The section with this index, if its contents are in the file. */
  @Nullable Section stored(int index) {
    Section section = index >= 0 && index < sections.size() ? sections.get(index) : null;
    return section != null && isStored(section) ? section : null;
  }

  /** The section with this name, if its contents are in the file. */
  @Nullable Section stored(String sectionName) {
    Section names = stored(u16(bytes, 62));
    byte[] wanted = sectionName.getBytes(StandardCharsets.UTF_8);
    for (Section section : sections) {
      if (names != null && stringIs(names, section.name(), wanted) && isStored(section)) {
        return section;
      }
    }
    return null;
  }

  boolean isStored(Section section) {
    return section.type() != Section.NOBITS && holds(section.offset(), section.size());
  }

  /** Compares an entry of a stored string table, without making a string of it. */
  boolean stringIs(Section table, int index, byte[] wanted) {
    if (index < 0 || (long) index + wanted.length >= table.size()) {
      return false;
    }
    int start = (int) table.offset() + index;
    for (int i = 0; i < wanted.length; i++) {
      if (bytes[start + i] != wanted[i]) {
        return false;
      }
    }
    return bytes[start + wanted.length] == 0;
  }

  /** An entry of a stored string table; {@code index} must be inside it. */
  String string(Section table, int index) {
    int start = (int) table.offset() + index;
    int length = 0;
    long longest = Math.min(table.size() - index, Limits.NAME_BYTES);
    while (length < longest && bytes[start + length] != 0) {
      length++;
    }
    return Input.printable(new String(bytes, start, length, StandardCharsets.UTF_8));
  }

  private boolean holds(long offset, long size) {
    return offset >= 0 && size >= 0 && size <= bytes.length - offset;
  }

  BadImageException truncated() {
    return new BadImageException(
        name, "the ELF is truncated after " + bytes.length + " bytes; build or copy it again");
  }

  BadImageException damaged(String how) {
    return new BadImageException(name, "the ELF is damaged: " + how + "; build it again");
  }

  static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << 8;
  }

  static int u32(byte[] bytes, int at) {
    return (bytes[at] & 0xff)
        | (bytes[at + 1] & 0xff) << 8
        | (bytes[at + 2] & 0xff) << 16
        | bytes[at + 3] << 24;
  }

  static long u64(byte[] bytes, int at) {
    return (u32(bytes, at) & 0xffffffffL) | (long) u32(bytes, at + 4) << 32;
  }
}
