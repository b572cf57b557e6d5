package emu.internal.benchmarks;

import emu.internal.core.EngineMode;
import emu.internal.machine.SetupException;
import java.io.IOException;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A benchmark of guest code. It runs through the scheduler, as any boot does, on each engine. */
@SuppressWarnings("NullAway.Init") // JMH fills in parameters and calls setUp.
public abstract class GuestBenchmark extends Defaults {
  @Param({"INTERPRETER", "JIT"})
  public EngineMode engine;

  Guest guest;

  @Setup
  public void setUp() throws IOException, SetupException {
    guest = start();
  }

  /** Boots the guest as far as the work to be measured. */
  abstract Guest start() throws IOException, SetupException;
}
