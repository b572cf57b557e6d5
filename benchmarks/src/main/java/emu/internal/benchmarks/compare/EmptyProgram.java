package emu.internal.benchmarks.compare;

/** The floor under any Java program's start-up time. */
public final class EmptyProgram {
  private EmptyProgram() {}

  public static void main(String[] args) {}
}
