package dev.saccade.link.internal.mqtt;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** The wait before each new attempt: it doubles, with jitter so that a fleet does not stampede. */
public final class Backoff {
  private static final Duration STEADY = Duration.ofSeconds(5);
  // Each refused TLS handshake costs kilobytes of a metered link.
  private static final int REFUSED_FACTOR = 15;
  private static final int FIRST_FRACTION = 16;

  private final long longestNanos;
  private long nextNanos;

  public Backoff(Duration longest) {
    longestNanos = longest.toNanos();
    nextNanos = longestNanos / FIRST_FRACTION;
  }

  /** The wait after an attempt that stayed connected for {@code lasted}. */
  public Duration after(Duration lasted, boolean refused) {
    if (lasted.compareTo(STEADY) > 0) {
      nextNanos = longestNanos / FIRST_FRACTION;
    }
    long wait = Math.min(nextNanos, refused ? longestNanos * REFUSED_FACTOR : longestNanos);
    nextNanos = wait * 2;
    return Duration.ofNanos(ThreadLocalRandom.current().nextLong(wait / 2, wait + 1));
  }
}
