package emu.internal.cli;

import emu.internal.debugger.crash.Verdict;
import emu.internal.debugger.rewind.Replay;
import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;

/** {@code --replay}. */
final class ReplayTool implements Tool {
  private final Replay replay;
  private final boolean underGdb;

  ReplayTool(Replay replay, boolean underGdb) {
    this.replay = replay;
    this.underGdb = underGdb;
  }

  @Override
  public void attach(Machine machine) throws SetupException {
    replay.begin(machine);
    if (underGdb && !replay.release().equals(Version.number())) {
      Messages.say("emu " + replay.release() + " made the recording; check it once without --gdb");
    }
  }

  @Override
  public void finish(Machine machine, Stop stop) throws SetupException {
    // GDB may have taken the guest anywhere.
    if (!underGdb) {
      replay.check(machine, stop);
    }
    if (stop.reason() == Stop.Reason.STEP_LIMIT) {
      Messages.say("the recording ends here: " + Verdict.of(machine, stop).summary());
    }
  }
}
