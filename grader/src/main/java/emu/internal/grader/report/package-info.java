/** Writes grades as text, JUnit XML, JSON and CSV. */
package emu.internal.grader.report;
