package emu.internal.mmu;

/** A part of the machine whose state can be put back, for rewinding. */
public interface Restorable {
  /**
   * Captures the present state. Running the result puts that state back, any number of times and in
   * any order relative to other checkpoints.
   */
  Runnable checkpoint();
}
