package emu.internal.benchmarks.compare;

import java.util.List;

/** One process: its wall time, its peak resident memory, and the lines of its console. */
record Run(double seconds, long peakKibibytes, List<String> console) {}
