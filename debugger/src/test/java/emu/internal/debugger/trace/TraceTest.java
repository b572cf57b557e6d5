package emu.internal.debugger.trace;

import static emu.internal.debugger.crash.GuestRuns.assertSays;
import static emu.internal.debugger.crash.GuestRuns.guest;
import static emu.internal.debugger.crash.GuestRuns.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.debugger.crash.GuestRuns.Outcome;
import emu.internal.debugger.trace.Trace.Kind;
import emu.internal.machine.SetupException;
import java.io.StringWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
  private static final String EVERYWHERE = "0x0-0xffffffffffffffff";

  /** Also checks that tracing changes nothing. */
  private static String trace(String name, Set<Kind> kinds, String scope, int last)
      throws Exception {
    StringWriter text = new StringWriter();
    TraceOutput output = new TraceOutput(text, last);
    Outcome watched = run(guest(name), m -> Trace.attach(m, kinds, Scope.parse(scope, m), output));
    output.finish();
    assertEquals(run(guest(name)), watched);
    return text.toString();
  }

  private static String trace(String name, Kind kind) throws Exception {
    return trace(name, Set.of(kind), EVERYWHERE, TraceOutput.EVERYTHING);
  }

  @Test
  void showsTrapsAndReturns() throws Exception {
    assertSays(
        trace("user-mode", Kind.TRAPS),
        "h0 U trap ecall from U-mode at 0x100",
        "-> trap_entry",
        "U trap return to 0x100",
        "S trap load page fault on 0x10000",
        "(load_from)");
  }

  @Test
  void aTrapLoopDoesNotFloodTheTrace() throws Exception {
    String text = trace("trap-loop", Set.of(Kind.TRAPS, Kind.MMU), EVERYWHERE, 6);
    assertSays(text, "store 0x0 fails", "store page fault on 0x0", "further repeats are left out");
  }

  @Test
  void showsFirmwareCallsWithTheirResults() throws Exception {
    assertSays(trace("hello", Kind.SBI), "putchar('H') = 0", "putchar('e')", "shutdown");
    assertSays(trace("sbi-base", Kind.SBI), "BASE function 0(", ") = 0, 0x2000000");
  }

  @Test
  void showsATranslationOnceUntilItChanges() throws Exception {
    String text = trace("lint-careless", Kind.MMU);
    assertSays(text, "(Sv39, root table 0x", "sfence.vma", "[level 0 ", "there is no mode 15");
    // Four mappings in turn and a new address space, and no line for the repeated load.
    assertEquals(6, text.lines().filter(line -> line.contains("load 0x40000000")).count(), text);
  }

  @Test
  void indentsCallsAndShowsResults() throws Exception {
    String text = trace("hello", Kind.CALLS);
    assertSays(text, "call runtime_main(0x0, 0x82200000,", "call guest_main(", "to runtime_main+");
    assertTrue(text.contains("call    vcprintf("), text);
  }

  @Test
  void showsEveryInstructionFromReset() throws Exception {
    String text = trace("hello", Kind.INSNS);
    assertSays(text, "0 h0 M insn 0x1000 auipc t0,0x0", "jr t0 # t0=0x80000000", "(_start)");
    assertEquals(run(guest("hello")).steps(), text.lines().count());
  }

  @Test
  void showsNewInstructionsOnce() throws Exception {
    List<String> every = addresses(trace("hello", Kind.INSNS));
    assertEquals(every.stream().distinct().toList(), addresses(trace("hello", Kind.NEW_INSNS)));
  }

  private static List<String> addresses(String text) {
    return text.lines().map(line -> line.trim().split(" +", -1)[4]).toList();
  }

  @Test
  void showsAnAccessThatNothingAnswers() throws Exception {
    assertSays(
        trace("broken-past-ram", Kind.ERRORS), "store of physical 0x88000000", "buddy_check");
  }

  @Test
  void keepsToAFunctionEvenBeforePagingIsOn() throws Exception {
    String text = trace("broken-null-function", Set.of(Kind.INSNS), "kern_entry", 100);
    assertSays(text, "0x80200000 (kern_entry)", "csrw satp,t0", "jr t0");
    assertTrue(text.lines().allMatch(line -> line.contains("(kern_entry")), text);
  }

  @Test
  void keepsToARange() throws Exception {
    String text = trace("hello", Set.of(Kind.INSNS), "0x1004-0x100c", TraceOutput.EVERYTHING);
    assertEquals(List.of("0x1004", "0x1008"), addresses(text));
  }

  @Test
  void theLastEventsAreTheEndOfTheWholeTrace() throws Exception {
    Set<Kind> kinds = EnumSet.allOf(Kind.class);
    List<String> all =
        trace("page-fault", kinds, EVERYWHERE, TraceOutput.EVERYTHING).lines().toList();
    List<String> last = trace("page-fault", kinds, EVERYWHERE, 500).lines().toList();
    assertEquals(all.subList(all.size() - 500, all.size()), last);
  }

  @ParameterizedTest
  @ValueSource(strings = {"no_such_function", "boot", "0x20-0x10", "0x10-", ""})
  void refusesABadScopeByName(String scope) {
    SetupException refusal =
        assertThrows(SetupException.class, () -> trace("hello", Set.of(Kind.INSNS), scope, 1));
    assertSays(String.valueOf(refusal.getMessage()), scope, ";");
  }
}
