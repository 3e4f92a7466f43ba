package dev.saccade.motion.internal.detection;

/** Chooses the frames to look at. */
final class Pace {
  /** The least time between looks: every second frame at 30 fps, or every sixth while all rests. */
  private static final long USUAL_NANOS = 60_000_000;

  private static final long RESTING_NANOS = 190_000_000;

  /** A crowd has raised the alarm already, and costs most to follow: every fourth frame will do. */
  private static final long CROWDED_NANOS = 125_000_000;

  /** Or every fifth, where no shake has to be followed as well. */
  private static final long STEADY_CROWDED_NANOS = 155_000_000;

  private static final int CROWD = 3;

  /** A hurry takes every frame, for a moment, and not again for a while. */
  private static final long HURRIED_NANOS = 30_000_000;

  private static final long HURRY_NANOS = 140_000_000;
  private static final long HURRY_PERIOD_NANOS = 700_000_000;

  private long last = Long.MIN_VALUE;
  private long hurriedAt = Long.MIN_VALUE;

  /** True if the frame is to be looked at, while so many objects are being reported. */
  boolean takes(long time, boolean resting, boolean steady, int objects) {
    long crowded = steady ? STEADY_CROWDED_NANOS : CROWDED_NANOS;
    long usual = resting ? RESTING_NANOS : objects >= CROWD ? crowded : USUAL_NANOS;
    long gap = time < hurriedAt + HURRY_NANOS && objects < CROWD ? HURRIED_NANOS : usual;
    boolean due = time >= last + gap;
    last = due ? time : last;
    return due;
  }

  /** Something fast may cross the picture in a few frames. */
  void hurry(long time) {
    hurriedAt = time >= hurriedAt + HURRY_PERIOD_NANOS ? time : hurriedAt;
  }
}
