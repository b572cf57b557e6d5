package emu.internal.grader.alloc.check;

/** An allocator at the moment from which every trial starts. */
interface Subject<T extends Trial> {
  /** Goes back to that moment. */
  T newTrial();
}
