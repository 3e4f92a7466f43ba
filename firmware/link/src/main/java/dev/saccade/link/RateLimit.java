package dev.saccade.link;

import java.time.Duration;
import java.util.function.LongSupplier;

/** A token bucket: a burst, then one in each period. Any thread may use it. */
final class RateLimit {
  private final int burst;
  private final long periodNanos;
  private final LongSupplier clock;
  private long fullAt;

  RateLimit(int burst, Duration period) {
    this(burst, period, System::nanoTime);
  }

  RateLimit(int burst, Duration period, LongSupplier clock) {
    this.burst = burst;
    this.periodNanos = period.toNanos();
    this.clock = clock;
    this.fullAt = clock.getAsLong();
  }

  /** Keeps a fault that lasts or recurs from filling the log. */
  static RateLimit forLog() {
    return new RateLimit(6, Duration.ofMinutes(10));
  }

  synchronized boolean allow() {
    long now = clock.getAsLong();
    long owed = Math.max(fullAt - now, 0);
    if (owed > (burst - 1) * periodNanos) {
      return false;
    }
    fullAt = now + owed + periodNanos;
    return true;
  }
}
