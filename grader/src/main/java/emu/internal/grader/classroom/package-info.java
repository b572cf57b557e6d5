/** Grades a whole class: lists the hand-ins, unpacks each, and keeps them from harming others. */
package emu.internal.grader.classroom;
