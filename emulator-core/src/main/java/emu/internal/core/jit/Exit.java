package emu.internal.core.jit;

/**
 * A way out of a region to a known pc.
 *
 * @param debt the steps taken on the way there that the budget does not show yet
 */
record Exit(Kind kind, long pc, int debt) {
  /** Why the region ends there. */
  enum Kind {
    /** The instruction needs the interpreter this time. */
    INTERPRET,
    /** The path was rare when the region was compiled. */
    RARE,
    /** The region had no room for more. */
    ONWARD
  }
}
