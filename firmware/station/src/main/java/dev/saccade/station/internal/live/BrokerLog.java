package dev.saccade.station.internal.live;

import dev.saccade.link.LinkState;
import java.time.Duration;
import org.tinylog.Logger;

/** Logs each change in the state of a connection. One thread at a time may call. */
public final class BrokerLog {
  /** The first attempt is not news until it has taken this long. */
  private static final long QUIET_START_NANOS = Duration.ofSeconds(1).toNanos();

  private final long start = System.nanoTime();
  private String reported = "";

  public void note(LinkState link) {
    if (link.problem().equals(reported) || System.nanoTime() - start < QUIET_START_NANOS) {
      return;
    }
    reported = link.problem();
    if (link.connected()) {
      Logger.info("Connected to the broker");
    } else {
      Logger.warn("Waiting for the broker: {}", link.problem());
    }
  }
}
