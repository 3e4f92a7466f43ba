package dev.saccade.internal;

import java.time.Duration;
import java.util.function.LongSupplier;

/** A token bucket: a burst, then one in each period. Any thread may use it. */
public final class RateLimit {
  private final int burst;
  private final long periodNanos;
  private final LongSupplier clock;
  private long fullAt;

  public RateLimit(int burst, Duration period, LongSupplier clock) {
    this.burst = burst;
    this.periodNanos = period.toNanos();
    this.clock = clock;
    this.fullAt = clock.getAsLong();
  }

  /** Keeps a fault that lasts or recurs from filling the log. */
  public static RateLimit forLog() {
    return forLog(System::nanoTime);
  }

  public static RateLimit forLog(LongSupplier clock) {
    return new RateLimit(6, Duration.ofMinutes(10), clock);
  }

  /** True when the whole burst is there to be used. */
  public synchronized boolean isRested() {
    return fullAt - clock.getAsLong() <= 0;
  }

  public synchronized boolean allow() {
    long now = clock.getAsLong();
    long owed = Math.max(fullAt - now, 0);
    if (owed > (burst - 1) * periodNanos) {
      return false;
    }
    fullAt = now + owed + periodNanos;
    return true;
  }
}
