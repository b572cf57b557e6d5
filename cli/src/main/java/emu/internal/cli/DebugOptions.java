package emu.internal.cli;

import emu.internal.machine.SetupException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for GDB. */
final class DebugOptions {
  @Option(
      names = "--gdb",
      paramLabel = "[HOST:]PORT",
      description = "Listen for GDB, on loopback unless a host is named. Port 0 is any free one.")
  @Nullable String gdb;

  @Option(names = "--wait", description = "Stay at the first instruction until GDB continues.")
  boolean waitAtStart;

  void applyTo(Session session) throws SetupException {
    if (gdb != null) {
      session.gdb = parseGdb(gdb);
    } else if (waitAtStart) {
      throw new SetupException("--wait waits for GDB; add --gdb 1234");
    }
  }

  private GdbSettings parseGdb(String address) throws SetupException {
    int colon = address.lastIndexOf(':');
    try {
      int port = Integer.parseInt(address.substring(colon + 1));
      return new GdbSettings(colon > 0 ? address.substring(0, colon) : null, port, waitAtStart);
    } catch (NumberFormatException e) {
      throw new SetupException("--gdb takes a port, such as 1234, not '" + address + "'");
    }
  }
}
