package emu.internal.grader.report;

import emu.internal.grader.judge.Grade;
import java.io.IOException;

/** A format that takes grades one at a time, so that a class is never held in memory. */
public interface Report {
  void add(Grade grade) throws IOException;

  /** Writes whatever ends the file. The writer is left open. */
  void finish() throws IOException;
}
