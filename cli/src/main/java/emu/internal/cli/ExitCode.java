package emu.internal.cli;

/** The exit codes of {@code emu}. Scripts depend on them, so they never change. */
final class ExitCode {
  static final int OK = 0;
  static final int FAILURE = 1;
  static final int BAD_INPUT = 2;
  static final int CRASH = 3;

  /** A bug in emu itself: EX_SOFTWARE. */
  static final int INTERNAL_ERROR = 70;

  /** As timeout(1) gives. */
  static final int TIMEOUT = 124;

  private ExitCode() {}
}
