package dev.saccade.link.internal.device;

import dev.saccade.config.HomeAssistantSettings;
import dev.saccade.link.Connection;
import dev.saccade.link.Subscription;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Renews Home Assistant's picture after each connection, each start of Home Assistant, and each
 * interval. It has a thread of its own, so that it hangs on no other timer.
 */
public final class SnapshotTimer implements AutoCloseable {
  // Anyone can claim that Home Assistant has started.
  private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);

  private final Semaphore stale = new Semaphore(0);
  private final Subscription starts;
  private final Subscription states;
  private final Thread thread;

  public SnapshotTimer(Connection connection, HomeAssistantSettings settings, Runnable snapshot) {
    // Snapshots are not retained, so a Home Assistant that has just started has none.
    starts =
        connection.subscribe(
            settings.discoveryPrefix() + "/status",
            status -> renewIf(status.text().equals("online")));
    states = connection.watchState(state -> renewIf(state.connected()));
    int seconds = settings.snapshotIntervalS();
    Duration interval = Duration.ofSeconds(seconds == 0 ? Integer.MAX_VALUE : seconds);
    thread =
        Thread.ofPlatform()
            .daemon()
            .name("snapshot-timer")
            .start(() -> run(connection, interval, snapshot));
  }

  private void renewIf(boolean needed) {
    if (needed) {
      stale.release();
    }
  }

  private void run(Connection connection, Duration interval, Runnable snapshot) {
    try {
      while (true) {
        var _ = stale.tryAcquire(interval.minus(LEAST_PAUSE).toMillis(), TimeUnit.MILLISECONDS);
        stale.drainPermits();
        if (connection.state().connected()) {
          snapshot.run();
        }
        Thread.sleep(LEAST_PAUSE);
      }
    } catch (InterruptedException _) {
      // Only close() interrupts.
    }
  }

  @Override
  public void close() {
    starts.close();
    states.close();
    thread.interrupt();
  }
}
