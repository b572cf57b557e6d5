package emu.internal.loader;

import emu.internal.guests.Mutations;
import org.junit.jupiter.api.Test;

class FuzzRoundTest {
  @Test
  void damagedImagesAreLoadedOrRefused() throws Exception {
    Mutations.run(ImageFuzzer.seeds(), 4000, ImageFuzzer::fuzzerTestOneInput);
  }

  @Test
  void damagedDebugDataNeverThrows() throws Exception {
    Mutations.run(DwarfFuzzer.seeds(), 3000, DwarfFuzzer::fuzzerTestOneInput);
  }
}
