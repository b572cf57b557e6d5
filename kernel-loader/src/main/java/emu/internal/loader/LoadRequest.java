package emu.internal.loader;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What to load, and into which RAM.
 *
 * @param member the kernel to take from an archive: its path there, or the end of that path
 * @param symbols an ELF with the image's symbols, to use in place of any that lies beside it
 * @param loadAddress where a raw image goes, as does an ELF that is not linked inside RAM
 */
public record LoadRequest(
    Path file,
    @Nullable String member,
    @Nullable Path symbols,
    long loadAddress,
    long ramBase,
    long ramSize) {

  /** The bytes of RAM from {@code address} on; 0 if that is outside RAM. */
  long roomAt(long address) {
    long offset = address - ramBase;
    return Long.compareUnsigned(offset, ramSize) < 0 ? ramSize - offset : 0;
  }
}
