package emu.internal.loader.dwarf;

/** Debug data that cannot be read. It never leaves this package: the answer is just "unknown". */
final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  MalformedException(String what) {
    super(what, null, false, false);
  }
}
