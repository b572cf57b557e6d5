/**
 * Reads DWARF versions 2 to 5. Start at {@link emu.internal.loader.dwarf.DebugInfo}. Comments cite
 * the sections of the DWARF 5 standard.
 */
package emu.internal.loader.dwarf;
