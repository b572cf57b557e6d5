package emu.internal.loader;

import static emu.internal.loader.Samples.RAM_BASE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Any file is either refused in one line, or loaded wholly inside RAM. */
public final class ImageFuzzer {
  private ImageFuzzer() {}

  public static List<byte[]> seeds() throws IOException, BadImageException {
    byte[] elf = Samples.compactKernel("-g0");
    byte[] raw = Samples.load(elf).segments().get(0).data();
    Map<String, byte[]> lab = Map.of("bin/kernel", elf, "bin/" + "u".repeat(100) + ".img", raw);
    List<byte[]> seeds = new ArrayList<>(List.of(elf, raw));
    for (String format : List.of("gz", "bz2", "xz")) {
      seeds.add(Samples.compress(format, raw));
    }
    for (String format : List.of("zip", "tar", "tar.gz")) {
      seeds.add(Samples.archive(format, lab));
    }
    seeds.add(Samples.archive("tar", Map.of("lab.zip", Samples.archive("zip", lab))));
    return seeds;
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    KernelImage image;
    try {
      image = Samples.load(bytes);
    } catch (BadImageException | Refusal e) {
      assertTrue(e.getMessage().startsWith("input") && !e.getMessage().contains("\n"));
      return;
    }
    for (Segment segment : image.segments()) {
      assertTrue(segment.data().length <= segment.memorySize());
      assertTrue(segment.address() >= RAM_BASE);
      assertTrue(segment.memorySize() <= RAM_BASE + (8L << 30) - segment.address());
    }
    Symbols symbols = image.symbols();
    List<Symbol> all = symbols.all();
    assertEquals(all.isEmpty(), symbols.isEmpty());
    long entry = image.entry() + image.virtualOffset();
    Symbol scanned = symbols.at(entry);
    for (int i = 0; i < 70 && !all.isEmpty(); i++) {
      Symbol symbol = all.get(i % all.size());
      symbols.find(symbol.name());
      symbols.describe(symbol.address() + i);
    }
    assertEquals(scanned, symbols.at(entry), "the index disagrees with the scan");
  }
}
