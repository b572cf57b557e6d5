/** Grades one kernel: builds it, runs it and judges what it printed. */
package emu.internal.grader.judge;
