package emu.internal.cli;

import emu.internal.machine.Machine;
import emu.internal.machine.Stop;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes SIGTERM, SIGINT and SIGHUP end the run in good order, with exit code 0 as on QEMU. */
final class CleanExitOnSignal extends Thread implements Tool, AutoCloseable {
  /** The run may be stuck writing to a pipe that nobody reads. */
  private static final long PATIENCE_MILLIS = 1000;

  private final CountDownLatch runEnded = new CountDownLatch(1);
  private volatile @Nullable Machine running;

  @Override
  public void attach(Machine machine) {
    running = machine;
    try {
      Runtime.getRuntime().addShutdownHook(this);
    } catch (IllegalStateException signalCameFirst) {
      machine.pause();
    }
  }

  @Override
  public void finish(Machine machine, Stop stop) {}

  @Override
  public void close() {
    runEnded.countDown();
  }

  /** Java runs this on its way out, for a signal or after the run's own end. */
  @Override
  public void run() {
    Machine machine = running;
    if (machine == null || runEnded.getCount() == 0) {
      return;
    }
    machine.pause();
    try {
      runEnded.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      interrupt();
    }
    Runtime.getRuntime().halt(ExitCode.OK);
  }
}
