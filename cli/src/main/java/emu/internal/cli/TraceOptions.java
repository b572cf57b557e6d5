package emu.internal.cli;

import emu.internal.debugger.trace.TraceOutput;
import emu.internal.machine.SetupException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that watch a run without changing it. */
final class TraceOptions {
  private static final int MOST_KEPT = 1_000_000;

  @Option(names = "--lint", description = "Report what would fail on real hardware.")
  boolean lint;

  @Option(
      names = "--trace",
      paramLabel = "KINDS",
      description = "Log any of traps,sbi,mmu,calls,insns to standard error.")
  @Nullable String kinds;

  @Option(
      names = "--trace-in",
      paramLabel = "FUNCTION|RANGE",
      description = "Log only in one function, or in a range such as 0x1000-0x2000.")
  @Nullable String scope;

  @Option(names = "--trace-file", paramLabel = "FILE", description = "Log to a file instead.")
  @Nullable String file;

  @Option(
      names = "--trace-last",
      paramLabel = "N",
      description = "Log only the last N events, when the run ends.")
  @Nullable Integer last;

  /** Adds the tools that the options ask for. With none, it loads no class. */
  void addTo(List<Tool> tools) throws SetupException {
    if (lint) {
      tools.add(new LintTool());
    }
    if (kinds != null) {
      if (last != null && (last < 1 || last > MOST_KEPT)) {
        throw new SetupException("--trace-last needs a number from 1 to " + MOST_KEPT);
      }
      int kept = last == null ? TraceOutput.EVERYTHING : last;
      tools.add(new TraceTool(TraceKinds.parse(kinds), scope, file, kept));
    } else if (scope != null || file != null || last != null) {
      throw new SetupException("say what to trace as well, such as --trace traps");
    }
  }

  /** The trace for QEMU's {@code -d ITEMS} and {@code -D FILE}. */
  static Tool forQemu(String items, @Nullable String logFile) throws SetupException {
    return new TraceTool(TraceKinds.parseQemu(items), null, logFile, TraceOutput.EVERYTHING);
  }
}
