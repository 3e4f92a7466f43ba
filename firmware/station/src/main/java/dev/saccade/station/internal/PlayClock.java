package dev.saccade.station.internal;

import dev.saccade.link.VideoUnit;
import dev.saccade.station.mp4.Sample;

/**
 * Capture times as ticks of 90 kHz from the first frame on. A camera that restarts has a new clock,
 * which is joined to the old one by the pause between their frames, so a player sees time go on.
 */
public final class PlayClock {
  public static final int TICKS_PER_SECOND = 90_000;

  /** A frame's length while nothing tells the frame rate. */
  public static final int USUAL_TICKS = TICKS_PER_SECOND / 30;

  private boolean started;
  private int streamId;
  private long offset;
  private long latestTicks;
  private long latestNanos;

  /** Takes units in decoding order, each with its time of arrival on a monotonic clock. */
  public long ticks(VideoUnit unit, long arrivalNanos) {
    long captured = Sample.ticksOf(unit.info().captureNanos());
    if (!started || unit.streamId() != streamId) {
      long pause = Math.max(USUAL_TICKS, Sample.ticksOf(arrivalNanos - latestNanos));
      offset = (started ? latestTicks + pause : 0) - captured;
      started = true;
      streamId = unit.streamId();
    }
    latestTicks = Math.max(latestTicks, captured + offset);
    latestNanos = arrivalNanos;
    return captured + offset;
  }
}
