package emu.machine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.guests.Guests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatorTest {
  private static final Path LAB2 = Guests.root().resolve("test-images/prebuilt/best-fit.img");

  private static Emulator boot(String guest) throws IOException {
    return Emulator.boot(Guests.built(guest + ".img"));
  }

  private static void assertFails(Executable call, String... parts) {
    String message = assertThrows(GuestException.class, call).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  @Test
  void waitsForALineAndReadsMemory() throws IOException {
    try (Emulator emulator = Emulator.builder(LAB2).memoryMib(64).boot()) {
      assertEquals("check_alloc_page() succeeded!", emulator.awaitLine("alloc_page"));
      long npage = emulator.symbol("npage");
      assertEquals(0x84000, emulator.readLong(npage));
      assertEquals(0x84000, emulator.readInt(npage));
      long physical = npage - 0xffffffffc0000000L + 0x80000000L;
      assertArrayEquals(emulator.readBytes(npage, 8), emulator.readPhysical(physical, 8));
    }
  }

  @Test
  void stopsAtEachVisitToAnAddress() throws IOException {
    try (Emulator emulator = Emulator.boot(LAB2)) {
      assertEquals(0x1000, emulator.register("pc"));
      long print = emulator.symbol("cprintf");
      for (String format : List.of("ucore-style", "Special kernel")) {
        assertEquals(0, emulator.awaitAddress(print));
        assertEquals(print, emulator.register("pc"));
        byte[] argument = emulator.readBytes(emulator.register("a0"), format.length());
        assertEquals(format, new String(argument, UTF_8));
      }
      assertEquals(emulator.register("a0"), emulator.register(0, "x10"));
      assertEquals(emulator.register("s0"), emulator.register("fp"));
      assertEquals(8, emulator.register("satp") >>> 60);
      assertEquals(GuestState.HALTED, emulator.awaitEnd());
    }
  }

  @Test
  void talksToAShell() throws IOException {
    try (Emulator emulator = boot("shell")) {
      assertEquals("$ ", emulator.awaitText("$ "));
      assertEquals(GuestState.HALTED, emulator.awaitEnd());
      emulator.type("echo 你好\n");
      assertEquals("echo 你好\n你好\n$ ", emulator.awaitText("$ "));
      emulator.type("echo a\necho b\nexit\n");
      assertEquals(GuestState.POWERED_OFF, emulator.awaitEnd());
      assertEquals("$ echo b", emulator.awaitLine("echo b"));
      assertFails(() -> emulator.awaitLine("echo a"), "the guest powered off");
    }
  }

  @Test
  void eachWaitTakesTheNextMatchInGuestTime() throws IOException {
    try (Emulator emulator = boot("timer")) {
      for (int second = 1; second <= 3; second++) {
        emulator.awaitLine("100 ticks");
        assertEquals(1000 * second, emulator.guestTime().toMillis(), 20);
      }
      Duration before = emulator.guestTime();
      assertEquals(GuestState.RUNNING, emulator.run(Duration.ofMillis(250)));
      assertEquals(before.plusMillis(250), emulator.guestTime());
    }
  }

  @Test
  void aWaitIsBoundedAndTheEmulatorSurvivesIt() throws IOException {
    try (Emulator emulator = boot("timer")) {
      emulator.setWaitLimit(Duration.ofMillis(1500));
      assertFails(() -> emulator.awaitLine("never"), "\"never\"", "1500 ms", "\n    100 ticks");
      assertEquals("100 ticks", emulator.awaitLine("ticks"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "hello, POWERED_OFF, powered off, Hello from S-mode.",
    "failure, FAILED, reported failure, reporting failure",
    "panic, HALTED, (__panic+, assertion failed",
    "trap-loop, TRAP_LOOP, trap loop, null pointer"
  })
  void aFailedWaitSaysWhatTheGuestDidInstead(
      String guest, GuestState state, String reason, String printed) throws IOException {
    try (Emulator emulator = boot(guest)) {
      assertFails(() -> emulator.awaitLine("never"), reason, printed);
      assertEquals(state, emulator.awaitEnd());
    }
  }

  @Test
  void anInterruptEndsAWait() throws IOException {
    try (Emulator emulator = boot("timer")) {
      Thread.currentThread().interrupt();
      assertFails(emulator::awaitEnd, "interrupted");
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void badRequestsNameTheirCause(@TempDir Path folder) throws IOException {
    Path alone = Files.copy(LAB2, folder.resolve("alone.img"));
    try (Emulator emulator = Emulator.boot(alone)) {
      assertFails(() -> emulator.symbol("npage"), "no symbols");
      assertFails(() -> emulator.readLong(8), "0x8");
      assertFails(() -> emulator.readPhysical(0x87fffffcL, 8), "RAM");
      assertThrows(IllegalArgumentException.class, () -> emulator.register("rax"));
      assertThrows(IllegalArgumentException.class, () -> emulator.register(1, "pc"));
    }
    Emulator named = Emulator.builder(alone).symbols(LAB2.resolveSibling("best-fit.elf")).boot();
    assertFails(() -> named.symbol("nonesuch"), "no symbol 'nonesuch'");
    named.close();
    assertThrows(IllegalStateException.class, named::awaitEnd);
    Path missing = folder.resolve("missing.img");
    String message = assertThrows(IOException.class, () -> Emulator.boot(missing)).getMessage();
    assertTrue(message.contains("missing.img"), message);
    assertThrows(IOException.class, () -> Emulator.builder(LAB2).harts(9).boot());
    assertThrows(IOException.class, () -> Emulator.builder(LAB2).disk(missing).boot());
  }

  @Test
  void buildsOtherMachines() throws IOException {
    try (Emulator two = Emulator.builder(Guests.built("sbi-hsm.img")).harts(2).seed(7).boot();
        Emulator bare = Emulator.builder(Guests.built("rule06-pmp.elf")).noFirmware().boot()) {
      assertEquals(GuestState.POWERED_OFF, two.awaitEnd());
      assertFalse(two.console().contains("no second hart"));
      assertEquals(1, two.register(1, "mhartid"));
      assertEquals("passed", bare.awaitLine("passed"));
    }
  }

  @Test
  void emulatorsOnSeveralThreadsStopAtTheSamePoint() {
    List<String> stops = IntStream.range(0, 4).parallel().mapToObj(i -> stopPoint()).toList();
    assertEquals(1, stops.stream().distinct().count(), stops.toString());
  }

  private static String stopPoint() {
    try (Emulator emulator = Emulator.boot(LAB2)) {
      emulator.awaitLine("memory management");
      return emulator.guestTime() + " " + emulator.register("pc") + emulator.console();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
