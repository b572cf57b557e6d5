package emu.internal.core.fpu;

/** The bits of {@code fflags}. */
final class Flag {
  static final int INEXACT = 1;
  static final int UNDERFLOW = 2;
  static final int OVERFLOW = 4;
  static final int DIVIDE_BY_ZERO = 8;
  static final int INVALID = 16;

  private Flag() {}
}
