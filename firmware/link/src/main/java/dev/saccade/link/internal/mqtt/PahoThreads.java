package dev.saccade.link.internal.mqtt;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.tinylog.Logger;

/** One Paho client's threads, which can all be ended however its own shutdown goes. */
final class PahoThreads extends ScheduledThreadPoolExecutor {
  // It connects, reads, writes and calls back on a thread each.
  private static final int THREADS = 4;
  private static final long HEAD_START_NANOS = Duration.ofMillis(2).toNanos();

  // Held, because java.util.logging forgets the level of a logger that nobody holds.
  private static final java.util.logging.Logger PAHO_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho.client.mqttv3");

  static {
    PAHO_LOG.setLevel(java.util.logging.Level.OFF);
  }

  PahoThreads() {
    super(
        THREADS,
        Thread.ofPlatform()
            .daemon()
            .name("mqtt-paho")
            .uncaughtExceptionHandler((_, e) -> Logger.debug(e))
            .factory());
    setKeepAliveTime(1, TimeUnit.SECONDS);
    allowCoreThreadTimeOut(true);
  }

  /** Paho sleeps 100 ms for each thread that is not yet running when this returns. */
  @Override
  public Future<?> submit(Runnable task) {
    CountDownLatch begun = new CountDownLatch(1);
    Future<?> result =
        super.submit(() -> {
          begun.countDown();
          task.run();
        });
    try {
      if (begun.await(1, TimeUnit.SECONDS)) {
        LockSupport.parkNanos(HEAD_START_NANOS);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
    return result;
  }
}
