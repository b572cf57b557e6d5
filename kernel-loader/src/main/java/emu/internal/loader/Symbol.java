package emu.internal.loader;

/**
 * A name at a link address.
 *
 * @param size in bytes; 0 for an assembly label
 * @param function whether it names code: a function, or a label in an executable section
 */
public record Symbol(String name, long address, long size, boolean function) {}
