package emu.internal.core;

/** How guest code runs. The results are the same in every mode. */
public enum EngineMode {
  /** Interpret, and compile what proves hot once the run is long enough to repay the compiler. */
  AUTO,
  INTERPRETER,
  /** Compile almost everything that runs more than once. */
  JIT
}
