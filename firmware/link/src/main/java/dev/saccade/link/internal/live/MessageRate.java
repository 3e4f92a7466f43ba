package dev.saccade.link.internal.live;

import java.time.Duration;

/** Keeps the messages of any one second under a cap. Times are monotonic nanoseconds. */
final class MessageRate {
  // AWS IoT's, and the lowest of the brokers that are known.
  private static final int USUAL_CAP = 100;
  private static final int BURST_SHARE = 10;
  private static final long SECOND_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long LONGEST_BACKLOG_WAIT_NANOS = Duration.ofMillis(100).toNanos();

  private final boolean holdsLive;
  private final long periodNanos;
  private final long burstNanos;
  private long freeNanos;
  private long backlogNanos;

  /**
   * With a cap of 0, live video is never held, and backlog keeps to what it leaves of the usual
   * cap.
   */
  MessageRate(int cap, long now) {
    holdsLive = cap > 0;
    int perSecond = holdsLive ? cap : USUAL_CAP;
    int burst = perSecond / BURST_SHARE;
    periodNanos = Math.ceilDiv(SECOND_NANOS, perSecond - burst);
    burstNanos = burst * periodNanos;
    freeNanos = now;
    backlogNanos = now;
  }

  boolean allowsLive(long now) {
    return !holdsLive || freeNanos - now < burstNanos;
  }

  /** How long backlog must wait. It leaves the burst to live video. */
  long backlogWaitNanos(long now) {
    long wait = freeNanos - now;
    return holdsLive ? wait : Math.min(wait, backlogNanos + LONGEST_BACKLOG_WAIT_NANOS - now);
  }

  void sent(boolean backlog, long now) {
    freeNanos = now + Math.clamp(freeNanos - now, 0, burstNanos) + periodNanos;
    backlogNanos = backlog ? now : backlogNanos;
  }
}
