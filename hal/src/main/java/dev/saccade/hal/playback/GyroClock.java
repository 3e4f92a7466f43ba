package dev.saccade.hal.playback;

/**
 * How a played gyro's clock runs against its camera's, so that a sample is handed over when it was
 * taken and not when its stamp says.
 */
record GyroClock(long offsetNanos, long driftPpm) {
  static final GyroClock SHARED = new GyroClock(0, 0);

  /** How far it is ahead, so long after the first frame. */
  long aheadAfter(long elapsed) {
    return offsetNanos + elapsed / 1000 * driftPpm / 1000;
  }
}
