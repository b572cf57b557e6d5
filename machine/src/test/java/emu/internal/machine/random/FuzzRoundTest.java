package emu.internal.machine.random;

import emu.internal.guests.Mutations;
import org.junit.jupiter.api.Test;

class FuzzRoundTest {
  @Test
  void randomBytesRunHarmlesslyAndAlikeOnBothEngines() {
    Mutations.run(GuestFuzzer.seeds(), 200, GuestFuzzer::fuzzerTestOneInput);
  }
}
