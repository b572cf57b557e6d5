package emu.internal.loader;

import emu.internal.loader.ElfFile.Load;
import emu.internal.loader.ElfFile.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the segments of an ELF go in physical memory. */
final class Placement {
  private static final long PAGE_BYTES = 4096;

  final ElfFile elf;
  private final List<Load> loads = new ArrayList<>();

  /** What is added to each segment's physical address. */
  private final long shift;

  /**
   * Leaves an ELF where it is linked if that is in RAM, and else moves it to the load address.
   *
   * @param asRaw moves it in either case, as happens to the raw image made from it
   */
  Placement(ElfFile elf, LoadRequest request, boolean asRaw) throws BadImageException {
    this.elf = elf;
    long lowest = -1;
    for (Load whole : elf.loads) {
      Load load = withoutHeaders(whole);
      if (load != null) {
        loads.add(load);
        lowest = Long.compareUnsigned(load.physical(), lowest) < 0 ? load.physical() : lowest;
      }
    }
    if (loads.isEmpty()) {
      throw new BadImageException(elf.name, "the ELF has nothing to load; check its linker script");
    }
    shift = !asRaw && request.roomAt(lowest) > 0 ? 0 : request.loadAddress() - lowest;
  }

  /** Linkers often map the ELF header just below the code. It is no part of the kernel. */
  private @Nullable Load withoutHeaders(Load load) {
    if (load.offset() != 0) {
      return load;
    }
    long skip = load.memorySize();
    for (Section section : elf.sections) {
      if (section.isAllocated() && load.contains(section.address())) {
        skip = Math.min(skip, section.address() - load.virtual());
      }
    }
    if (elf.sections.isEmpty()) {
      skip = load.contains(elf.entry) ? (elf.entry - load.virtual()) & -PAGE_BYTES : 0;
    }
    if (skip == load.memorySize()) {
      return null;
    }
    int skipInFile = (int) Math.min(skip, load.fileSize());
    return new Load(
        skipInFile,
        load.fileSize() - skipInFile,
        load.virtual() + skip,
        load.physical() + skip,
        load.memorySize() - skip,
        load.executable());
  }

  List<Segment> segments(LoadRequest request) throws BadImageException {
    List<Segment> segments = new ArrayList<>();
    long copied = 0;
    for (Load load : loads) {
      long address = load.physical() + shift;
      if (load.memorySize() > request.roomAt(address)) {
        throw ImageLoader.doesNotFit(elf.name, Limits.size(load.memorySize()), address, request);
      }
      copied += load.fileSize();
      if (copied > Limits.IMAGE_BYTES) {
        throw elf.damaged("its segments repeat the same bytes");
      }
      byte[] data = Arrays.copyOfRange(elf.bytes, load.offset(), load.offset() + load.fileSize());
      segments.add(new Segment(address, data, load.memorySize()));
    }
    return segments;
  }

  /** The physical entry point. Some linker scripts give it as a physical address already. */
  long entry() {
    Load load = loadAt(elf.entry);
    if (load != null) {
      return elf.entry - offsetOf(load);
    }
    for (Load other : loads) {
      if (Long.compareUnsigned(elf.entry - other.physical(), other.memorySize()) < 0) {
        return elf.entry + shift;
      }
    }
    return elf.entry - virtualOffset();
  }

  /** Link address minus physical address, for the bulk of the code. */
  long virtualOffset() {
    Load main = loads.get(0);
    for (Load load : loads) {
      if (load.executable() && (!main.executable() || load.memorySize() > main.memorySize())) {
        main = load;
      }
    }
    return offsetOf(main);
  }

  /** Whether the ELF has code or data, and all of it is in {@code image} at the same place. */
  boolean agreesWith(List<Segment> image) {
    long compared = 0;
    for (Section section : elf.sections) {
      boolean loaded = section.isAllocated() && section.type() == Section.PROGBITS;
      Load load = loaded ? loadAt(section.address()) : null;
      if (load != null) {
        compared += section.size();
        if (!elf.isStored(section)
            || compared > elf.bytes.length
            || !holds(image, section.address() - offsetOf(load), section)) {
          return false;
        }
      }
    }
    return compared > 0;
  }

  /** Whether this comes from {@code objcopy --only-keep-debug}, with no code to compare. */
  boolean isDebugOnly() {
    boolean hollowCode = false;
    for (Section section : elf.sections) {
      if (section.isAllocated() && section.type() == Section.PROGBITS) {
        return false;
      }
      hollowCode |= section.isExecutable();
    }
    return hollowCode;
  }

  private boolean holds(List<Segment> image, long address, Section section) {
    int from = (int) section.offset();
    int size = (int) section.size();
    for (Segment segment : image) {
      long at = address - segment.address();
      if (at >= 0 && at <= segment.data().length - size) {
        return Arrays.equals(
            elf.bytes, from, from + size, segment.data(), (int) at, (int) at + size);
      }
    }
    return false;
  }

  private @Nullable Load loadAt(long virtual) {
    for (Load load : loads) {
      if (load.contains(virtual)) {
        return load;
      }
    }
    return null;
  }

  private long offsetOf(Load load) {
    return load.virtual() - (load.physical() + shift);
  }
}
