package emu.internal.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Makes SIGTERM, SIGINT and SIGHUP end a run in good order, with exit code 0 as on QEMU. */
final class CleanExitOnSignal implements Runnable {
  /** The run may be stuck writing to a pipe that nobody reads. */
  private static final long PATIENCE_MILLIS = 1000;

  private final Session session;
  private final CountDownLatch runEnded = new CountDownLatch(1);

  private CleanExitOnSignal(Session session) {
    this.session = session;
  }

  static CleanExitOnSignal install(Session session) {
    CleanExitOnSignal hook = new CleanExitOnSignal(session);
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(hook));
    } catch (IllegalStateException signalCameFirst) {
      session.quit();
    }
    return hook;
  }

  void runEnded() {
    runEnded.countDown();
  }

  /** Java runs this on its way out, for a signal or after the run's own end. */
  @Override
  public void run() {
    if (runEnded.getCount() == 0) {
      return;
    }
    session.quit();
    try {
      runEnded.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(ExitCode.OK);
  }
}
