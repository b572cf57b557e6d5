package emu.internal.benchmarks.compare;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AgreementTest {
  private static final Pattern CRC = Pattern.compile("crc");

  private static void check(Pattern selection, String ours, String theirs) throws InvalidRun {
    List<String> ourLines = ours.lines().toList();
    Agreement.check(selection, ourLines, theirs.lines().toList());
  }

  private static String refusal(Pattern selection, String ours, String theirs) {
    return assertThrows(InvalidRun.class, () -> check(selection, ours, theirs)).getMessage();
  }

  @Test
  void onlyAFirmwareBannerMayDifferByDefault() {
    assertDoesNotThrow(() -> check(null, "a\nb", "banner\na\nb"));
    assertTrue(refusal(null, "a\nb", "banner\na\nc").startsWith("printed \"c\" where"));
    assertTrue(refusal(null, "a\nb", "a").startsWith("printed nothing more where"));
  }

  @Test
  void selectedLinesAreComparedWholeAndOthersIgnored() {
    assertDoesNotThrow(() -> check(CRC, "ticks 1\ncrc 7", "ticks 2\ncrc 7\nbye"));
    assertEquals(
        "printed \"crc 8\" where emu's first run printed \"crc 7\"",
        refusal(CRC, "crc 7", "crc 8"));
  }

  @Test
  void aMissingOrExtraSelectedLineDisagrees() {
    assertTrue(refusal(CRC, "crc 1\ncrc 2", "crc 1").startsWith("printed nothing more"));
    assertTrue(refusal(CRC, "crc 1", "crc 1\ncrc 1").endsWith("printed nothing more"));
  }

  @Test
  void havingNothingToCompareIsNoAgreement() {
    assertEquals("no console line matches crc", refusal(CRC, "a", "a"));
    assertEquals("the guest printed nothing", refusal(null, "", ""));
  }
}
