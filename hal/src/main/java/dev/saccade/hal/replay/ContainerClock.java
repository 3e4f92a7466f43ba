package dev.saccade.hal.replay;

import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.VideoReader;

/** Turns a container's times into ones that start at zero and rise strictly. */
final class ContainerClock {
  /** Matroska and FLV round to a millisecond; the nominal rate then tells the time better. */
  private static final long ROUNDING_NANOS = 1_000_000;

  /** A step back by more than this is a new timeline, as where two files were joined. */
  private static final long RESTART_NANOS = 500_000_000;

  private final VideoFormat format;
  private long origin;
  private long last;

  ContainerClock(VideoFormat format) {
    this.format = format;
  }

  /** For each frame in turn; an index of 0 starts again. */
  long time(long index, long stated) {
    if (index == 0) {
      origin = stated == VideoReader.NO_TIME ? 0 : stated;
      last = 0;
      return 0;
    }
    long time = last + format.frameNanos();
    if (stated != VideoReader.NO_TIME) {
      if (stated - origin < last - RESTART_NANOS || stated <= origin) {
        origin = stated - time;
      }
      time = stated - origin;
    }
    if (Math.abs(time - format.nanosAt(index)) <= ROUNDING_NANOS) {
      time = format.nanosAt(index);
    }
    // Half a step, so that the times that follow catch up.
    last =
        time > last + Math.min(ROUNDING_NANOS, format.frameNanos() / 2)
            ? time
            : last + format.frameNanos() / 2;
    return last;
  }
}
