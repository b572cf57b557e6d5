package emu.internal.cli;

import emu.internal.debugger.lint.Lint;
import emu.internal.machine.Machine;
import emu.internal.machine.Stop;

/** {@code --lint}. */
final class LintTool implements Tool {
  @Override
  public void attach(Machine machine) {
    Lint.attach(
        machine,
        finding -> {
          machine.console.output.flush();
          Messages.say(finding.stripTrailing());
        });
  }

  @Override
  public void finish(Machine machine, Stop stop) {}
}
