package emu.internal.benchmarks.compare;

import java.util.List;

/** One of the programs that are compared. */
record Side(String name, List<String> command) {}
