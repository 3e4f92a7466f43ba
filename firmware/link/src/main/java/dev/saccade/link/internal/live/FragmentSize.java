package dev.saccade.link.internal.live;

import dev.saccade.internal.RateLimit;
import java.time.Duration;
import org.tinylog.Logger;

/**
 * The largest message to send. An MQTT 3.1.1 broker does not tell its limit, and answers a larger
 * message by disconnecting; so the size halves when connections keep dying with one under way.
 */
final class FragmentSize {
  static final int SMALLEST = 1024;

  private static final int STRIKES = 2;
  // A bad link can look like a limit, so the setting gets another chance now and then.
  private static final long RETRY_NANOS = Duration.ofHours(6).toNanos();

  private final int configured;
  private final RateLimit warnings = RateLimit.forLog();
  private int bytes;
  private int provenOnThisConnection;
  private int strikes;
  private long loweredNanos;

  FragmentSize(int configured) {
    this.configured = configured;
    this.bytes = configured;
  }

  int bytes() {
    return bytes;
  }

  void acknowledged(int size, long now) {
    provenOnThisConnection = Math.max(provenOnThisConnection, size);
    if (bytes < configured && now - loweredNanos > RETRY_NANOS) {
      bytes = configured;
      strikes = 0;
    }
  }

  void connectionLost(int largestUnderWay, long now) {
    boolean suspect = largestUnderWay > Math.max(provenOnThisConnection, SMALLEST);
    strikes = suspect ? strikes + 1 : 0;
    provenOnThisConnection = 0;
    if (strikes >= STRIKES) {
      bytes = Math.max(SMALLEST, largestUnderWay / 2);
      loweredNanos = now;
      if (warnings.allow()) {
        Logger.warn(
            "the connection keeps dropping on messages of {} bytes, so video now goes in {};"
                + " set mqtt.max_payload_bytes below the broker's limit",
            largestUnderWay,
            bytes);
      }
    }
  }
}
