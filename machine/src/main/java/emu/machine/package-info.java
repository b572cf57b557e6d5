/**
 * Runs a RISC-V kernel inside a Java program, usually a test. Start at {@link
 * emu.machine.Emulator}.
 *
 * <p>This package is all of emu's public API. Everything under {@code emu.internal} may change in
 * any release.
 */
package emu.machine;
