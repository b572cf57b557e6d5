/**
 * The arithmetic of the F and D extensions, exact to the bit and the flag.
 *
 * <p>{@link emu.internal.core.fpu.FloatUnit} uses the host's arithmetic where that must give the
 * same answer. Everything else goes to {@code Arithmetic}, {@code Conversion} and {@code
 * Comparison}, which work in integers on either {@code Format} and finish in {@code Rounding}.
 */
package emu.internal.core.fpu;
