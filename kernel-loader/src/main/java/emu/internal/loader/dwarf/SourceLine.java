package emu.internal.loader.dwarf;

/** A place in the source. The file is named as it was to the compiler: {@code kern/mm/pmm.c}. */
public record SourceLine(String file, int line) {
  @Override
  public String toString() {
    return file + ":" + line;
  }
}
