package emu.internal.grader.judge;

import emu.internal.grader.Printable;
import emu.internal.grader.checkfile.Run;
import emu.internal.machine.console.HostInput;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a run's script: waits for output, then types. */
final class Script {
  private final List<Run.Step> steps;
  private final HostInput keyboard;

  /** Output that no step has consumed, a char for each byte: a chunk can end inside a letter. */
  private final StringBuilder unread = new StringBuilder();

  private int next;

  Script(List<Run.Step> steps, HostInput keyboard) {
    this.steps = steps;
    this.keyboard = keyboard;
    advance();
  }

  void saw(byte[] output, int offset, int length) {
    if (next < steps.size()) {
      unread.append(
          new String(output, offset, length, StandardCharsets.ISO_8859_1).replace("\r", ""));
      advance();
    }
  }

  private void advance() {
    for (; next < steps.size(); next++) {
      Run.Step step = steps.get(next);
      byte[] wanted = step.waitFor().getBytes(StandardCharsets.UTF_8);
      int found = unread.indexOf(new String(wanted, StandardCharsets.ISO_8859_1));
      if (found < 0) {
        unread.delete(0, Math.max(0, unread.length() - wanted.length));
        return;
      }
      unread.delete(0, found + wanted.length);
      if (step.type() != null) {
        byte[] keys = step.type().getBytes(StandardCharsets.UTF_8);
        keyboard.offer(keys, 0, keys.length);
      }
    }
  }

  /** Whether a last step that only waits has seen its text. */
  boolean endsTheRun() {
    return next > 0 && steps.get(next - 1).type() == null;
  }

  /** What may explain a failure: a step that never came, or a command that was never entered. */
  @Nullable String trouble() {
    String typed = next == 0 ? null : steps.get(next - 1).type();
    boolean unsent = typed != null && !typed.endsWith("\n") && !typed.endsWith("\r");
    String hint = "step " + next + " of the script typed no \\n, so it did not press Enter";
    if (next == steps.size()) {
      return unsent ? hint : null;
    }
    String wanted = Printable.line(steps.get(next).waitFor());
    return "step "
        + (next + 1)
        + " of the script was still waiting for '"
        + wanted
        + (unsent ? "'; " + hint : "'");
  }
}
