package dev.saccade.link.internal.live;

import java.time.Duration;

/**
 * Finds the bitrate that the path carries, from the broker's acknowledgements. Socket buffers hide
 * seconds of delay from a writer, but not from these. Times are monotonic nanoseconds.
 */
final class BitrateControl {
  /** Less queueing than this counts as none. */
  static final long CLEAR_NANOS = Duration.ofMillis(150).toNanos();

  /** More queueing than this is congestion. A key frame on a link that fits stays below it. */
  static final long CONGESTED_NANOS = Duration.ofMillis(300).toNanos();

  private static final long CUT_EVERY_NANOS = Duration.ofMillis(400).toNanos();
  private static final long RAISE_EVERY_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long ROUND_TRIP_EPOCH_NANOS = Duration.ofSeconds(30).toNanos();
  private static final long LONGEST_ROUND_TRIP_NANOS = Duration.ofSeconds(2).toNanos();
  private static final double RATE_MEMORY_NANOS = 400e6;
  private static final int FLOOR_KBPS = 16;
  // What is left of the capacity drains the queue.
  private static final double SHARE = 0.75;
  private static final double DEEPEST_CUT = 0.5;
  private static final double LIGHTEST_CUT = 0.9;
  private static final double AMPLE = 1.5;
  private static final double PROBE = 1.05;
  private static final double CLIMB = 1.3;
  private static final double PAST_THE_LIMIT = 1.2;

  private int ceilingKbps;
  private double targetKbps;
  private double limitKbps;
  private long changedNanos;

  private long roundTrip = Long.MAX_VALUE;
  private long earlierRoundTrip = Long.MAX_VALUE;
  private long epochNanos;

  private double recentBytes;
  private double recentBusyNanos;
  private long lastAckNanos;

  BitrateControl(int ceilingKbps, long now) {
    this.ceilingKbps = ceilingKbps;
    targetKbps = ceilingKbps;
    changedNanos = now;
    epochNanos = now;
    lastAckNanos = now;
  }

  int targetKbps() {
    return (int) Math.round(targetKbps);
  }

  boolean isLowered() {
    return targetKbps() < ceilingKbps;
  }

  void setCeiling(int kbps) {
    targetKbps = isLowered() ? Math.min(targetKbps, kbps) : kbps;
    ceilingKbps = kbps;
  }

  /** The path's own delay: the quickest acknowledgement of the last minute or so. */
  long roundTripNanos() {
    long least = Math.min(roundTrip, earlierRoundTrip);
    return least == Long.MAX_VALUE ? 0 : Math.min(least, LONGEST_ROUND_TRIP_NANOS);
  }

  /** Takes the acknowledgement of bytes that were ready, and then written, at those times. */
  void acknowledged(int bytes, long readyNanos, long writtenNanos, long now) {
    measureRoundTrip(now - writtenNanos, now);
    // The path was busy with these bytes from when it was free of those before.
    long busy = Math.min(now - lastAckNanos, now - writtenNanos - roundTripNanos());
    double kept = Math.exp((lastAckNanos - now) / RATE_MEMORY_NANOS);
    recentBytes = recentBytes * kept + bytes;
    recentBusyNanos = recentBusyNanos * kept + Math.max(busy, 1);
    lastAckNanos = now;

    long queued = now - readyNanos - roundTripNanos();
    if (queued > CONGESTED_NANOS && now - changedNanos >= CUT_EVERY_NANOS) {
      cut(recentBytes * 8e6 / recentBusyNanos, now);
    } else if (queued < CLEAR_NANOS && now - changedNanos >= raiseEveryNanos()) {
      // Gently near the rate that last failed; quickly once the path has clearly outgrown it.
      double step = targetKbps > limitKbps * PAST_THE_LIMIT ? CLIMB : PROBE;
      targetKbps = Math.min(ceilingKbps, targetKbps * step);
      changedNanos = now;
    }
  }

  // On a long path the effect of a step takes longer to show.
  private long raiseEveryNanos() {
    return RAISE_EVERY_NANOS + 2 * roundTripNanos();
  }

  private void cut(double capacityKbps, long now) {
    if (capacityKbps < targetKbps * AMPLE) {
      double lowered =
          Math.clamp(capacityKbps * SHARE, targetKbps * DEEPEST_CUT, targetKbps * LIGHTEST_CUT);
      targetKbps = Math.max(lowered, Math.min(FLOOR_KBPS, ceilingKbps));
      limitKbps = capacityKbps;
      changedNanos = now;
    }
  }

  private void measureRoundTrip(long sample, long now) {
    if (now - epochNanos > ROUND_TRIP_EPOCH_NANOS) {
      earlierRoundTrip = roundTrip;
      roundTrip = Long.MAX_VALUE;
      epochNanos = now;
    }
    roundTrip = Math.min(roundTrip, sample);
  }
}
