package emu.internal.loader.dwarf;

/**
 * A field of a struct or union.
 *
 * @param offset in bytes from the start
 * @param size in bytes; for a bit-field, how many bytes hold a part of it
 * @param bitOffset how far a bit-field's lowest bit is into the byte at {@code offset}
 * @param bitSize the width of a bit-field, and 0 for any other field
 */
public record Member(String name, long offset, long size, Type type, int bitOffset, int bitSize) {}
