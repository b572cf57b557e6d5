package emu.internal.cli;

import emu.internal.machine.Machine;
import emu.internal.machine.SetupException;
import emu.internal.machine.Stop;

/** Something that an option adds to a {@link Session}, such as a trace. */
interface Tool {
  /** Called before the first instruction. */
  void attach(Machine machine) throws SetupException;

  /** Called once the run is over, before the verdict is printed. */
  void finish(Machine machine, Stop stop) throws SetupException;
}
