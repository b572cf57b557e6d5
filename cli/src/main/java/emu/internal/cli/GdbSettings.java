package emu.internal.cli;

import org.jspecify.annotations.Nullable;

/**
 * Where to listen for GDB.
 *
 * @param host null for loopback, both IPv4 and IPv6
 * @param waitAtStart whether the guest stays at its first instruction until it is told to run
 */
record GdbSettings(@Nullable String host, int port, boolean waitAtStart) {}
