package dev.saccade.hal.playback;

import dev.saccade.hal.MonotonicClock;
import org.jspecify.annotations.Nullable;

/** Where a playback has got to, in the footage's time. The camera moves it; any thread reads. */
final class Playhead {
  private final @Nullable MonotonicClock clock;
  private final boolean paced;
  private volatile long firstFrame;
  private volatile long lastFrame;
  private volatile long lastRow;
  private volatile long shift;
  private volatile boolean started;

  /** Without a clock, timestamps stay the footage's own. */
  Playhead(@Nullable MonotonicClock clock, boolean paced) {
    this.clock = clock;
    this.paced = paced;
  }

  void start(long frameTime) {
    firstFrame = frameTime;
    lastFrame = frameTime - 1;
    lastRow = frameTime;
    shift = clock == null ? 0 : clock.nanos() - frameTime;
    started = true;
  }

  void delivered(long frameTime, long readoutNanos) {
    lastRow = frameTime + readoutNanos / 2;
    lastFrame = frameTime;
  }

  boolean started() {
    return started;
  }

  boolean paced() {
    return paced;
  }

  long firstFrame() {
    return firstFrame;
  }

  long lastFrame() {
    return lastFrame;
  }

  /** When the last frame was whole, which is the soonest that a camera could deliver it. */
  long lastRow() {
    return lastRow;
  }

  /** What to add to the footage's time to get a timestamp. */
  long shift() {
    return shift;
  }

  /** Unpaced, time passes only as frames are read. */
  long now() {
    return paced && clock != null ? clock.nanos() - shift : lastFrame;
  }
}
