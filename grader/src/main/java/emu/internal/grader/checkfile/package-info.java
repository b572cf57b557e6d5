/** The check file, {@code grade.toml}: what it holds, and how it is read. */
package emu.internal.grader.checkfile;
