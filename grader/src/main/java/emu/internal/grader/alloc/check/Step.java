package emu.internal.grader.alloc.check;

/** One move of a workload. Any selection of a trial's steps can be played again. */
record Step(Kind kind, int block, long size) {
  /** What a step does. */
  enum Kind {
    ALLOC,
    FREE,
    /** Makes sure that no live object lies in a free page. */
    AUDIT,
    /** Makes all the calls so far again, to see whether memory runs down. */
    REPEAT
  }
}
