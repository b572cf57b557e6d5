package emu.internal.loader.dwarf;

import org.jspecify.annotations.Nullable;

/**
 * One function that is active at an address, and how far it has got.
 *
 * @param inlined whether its code was copied into the next frame's function
 */
public record SourceFrame(String function, @Nullable SourceLine line, boolean inlined) {}
