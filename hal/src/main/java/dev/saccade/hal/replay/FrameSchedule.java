package dev.saccade.hal.replay;

import dev.saccade.hal.VideoFormat;

/** When a recording's frames were taken, and how long one pass of its loop lasts. */
final class FrameSchedule {
  /** What {@link #passNanos} is while the recording has no known end. */
  static final long ENDLESS = 0;

  private final VideoFormat format;
  private final long[] times;
  private final boolean loops;
  private volatile long passNanos = ENDLESS;
  private volatile long readoutNanos;

  /** Past the listed {@code times}, of which there may be none, the video's own rate stands. */
  FrameSchedule(VideoFormat format, long[] times, boolean loops) {
    this.format = format;
    this.times = times;
    this.loops = loops;
    endAfter(times.length);
  }

  long time(long index) {
    if (index < times.length) {
      return times[(int) index];
    }
    return times.length == 0
        ? format.nanosAt(index)
        : times[times.length - 1] + format.nanosAt(index - times.length + 1);
  }

  int listed() {
    return times.length;
  }

  boolean loops() {
    return loops;
  }

  /** Only the video's end tells for sure how many frames there are. */
  void endAfter(long frames) {
    if (loops) {
      passNanos = time(frames) - time(0);
    }
  }

  long passNanos() {
    return passNanos;
  }

  long readoutNanos() {
    return readoutNanos;
  }

  void setReadoutNanos(long nanos) {
    readoutNanos = nanos;
  }
}
