package emu.internal.loader.dwarf;

/**
 * The {@code size} bytes of a section, at {@code offset} in {@code bytes}.
 *
 * @param address its link address, which only {@code .eh_frame} has
 */
@SuppressWarnings("ArrayRecordComponent") // A view of the file, not a copy.
public record DebugSection(byte[] bytes, int offset, int size, long address) {
  /** Stands for a section that is absent. */
  public static final DebugSection NONE = new DebugSection(new byte[0], 0, 0, 0);

  /** Finds an ELF's sections. */
  public interface Source {
    /** The section with this name, decompressed, or {@link #NONE}. */
    DebugSection find(String name);
  }
}
