package dev.saccade.runtime.system;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** While it is open, Ctrl-C and SIGTERM give a loop a moment to leave things in order. */
public final class StopSignal implements AutoCloseable {
  private static final int GRACE_SECONDS = 3;

  private final int graceSeconds;
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::stopAndWait, "saccade-stop");
  private volatile boolean raised;
  private volatile boolean succeeded;

  public StopSignal() {
    this(GRACE_SECONDS);
  }

  public StopSignal(int graceSeconds) {
    this.graceSeconds = graceSeconds;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public boolean raised() {
    return raised;
  }

  /** Says that a signal was the work's proper end: the process then exits with 0. */
  public void succeed() {
    succeeded = true;
  }

  private void stopAndWait() {
    raised = true;
    try {
      if (finished.await(graceSeconds, TimeUnit.SECONDS) && succeeded) {
        Runtime.getRuntime().halt(0);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException _) {
      // The process is ending already.
    }
  }
}
