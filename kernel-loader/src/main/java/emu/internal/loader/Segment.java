package emu.internal.loader;

/** Bytes for the physical {@code address}, followed by zeroes up to {@code memorySize}. */
@SuppressWarnings("ArrayRecordComponent") // Copying an image would slow every boot.
public record Segment(long address, byte[] data, long memorySize) {}
