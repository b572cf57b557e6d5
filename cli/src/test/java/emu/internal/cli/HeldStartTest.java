package emu.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class HeldStartTest {
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  @Test
  void aShortRunArrivesWholeAtItsEnd() throws IOException {
    try (HeldStart console = new HeldStart(file, Long.MAX_VALUE)) {
      console.write(1);
      console.flush();
      console.write(2);
      assertEquals(0, file.size());
    }
    assertArrayEquals(new byte[] {1, 2}, file.toByteArray());
  }

  @Test
  void afterTheHoldBytesPassAtOnce() throws IOException, InterruptedException {
    try (HeldStart console = new HeldStart(file, 1)) {
      console.write(1);
      while (file.size() == 0) {
        Thread.sleep(1);
      }
      console.write(2);
      assertArrayEquals(new byte[] {1, 2}, file.toByteArray());
    }
  }
}
