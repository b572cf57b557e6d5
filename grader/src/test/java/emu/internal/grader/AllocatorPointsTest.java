package emu.internal.grader;

import static emu.internal.grader.Desk.assertHas;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import emu.internal.machine.SetupException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AllocatorPointsTest {
  @TempDir Path folder;

  private Desk.Outcome grade(String guest, String allocator) throws Exception {
    return new Desk(folder)
        .gradeGuest(guest, "check = { name = 'c', points = 20, allocator = " + allocator + " }");
  }

  @Test
  void aWarningIsShownAndCostsNothing() throws Exception {
    Desk.Outcome outcome = grade("bug-few-pages", "{}");
    assertTrue(outcome.passed());
    assertHas(outcome.out(), "Warning: c: it only ever hands out 1,024", "Total Score: 20/20");
  }

  @Test
  void aFaultLosesThePointsAndShowsItsCalls() throws Exception {
    Desk.Outcome outcome = grade("first-fit", "{ policy = 'best-fit' }");
    assertFalse(outcome.passed());
    assertHas(outcome.out(), "does not take a best fit", "p[0] = alloc_pages(", "Score: 0/20");
  }

  @Test
  void aKernelThatCannotBeCheckedEarnsNothing() throws Exception {
    Desk.Outcome outcome = grade("buddy", "{ alloc = 'kmalloc' }");
    assertHas(outcome.out(), "cannot check the allocator: ", "-u kmalloc", "Score: 0/20");
  }

  @Test
  void aMisspeltKeyIsRefused() {
    SetupException refusal =
        assertThrows(SetupException.class, () -> grade("buddy", "{ polcy = 'buddy' }"));
    assertHas(String.valueOf(refusal.getMessage()), "did you mean 'policy'?");
  }
}
