package dev.saccade.encoder.internal;

/**
 * Says how many threads a frame gets: as many as keep the encoder idle for half of the time. More
 * would only add waiting. A file leaves no idle time, so it gets them all.
 */
final class Staffing {
  /** The times are means over about so many frames. */
  private static final int MEMORY = 8;

  private final int most;
  private int threads;
  private long busy;
  private long idle;
  private int framesSinceChange;

  Staffing(int most) {
    this.most = most;
    threads = most;
  }

  int threads() {
    return threads;
  }

  /** Notes how long the encoder waited for a frame, and how long it then took. */
  void observe(long idleNanos, long busyNanos) {
    // One long pause must not stand for many frames.
    idle += (Math.min(idleNanos, MEMORY * busyNanos) - idle) / MEMORY;
    busy += (busyNanos - busy) / MEMORY;
    framesSinceChange = Math.min(framesSinceChange + 1, 2 * MEMORY);
    int before = threads;
    if (busy > idle && threads < most && framesSinceChange >= MEMORY / 2) {
      threads++;
    } else if (framesSinceChange == 2 * MEMORY
        && 16 * busy * threads < 7 * (busy + idle) * (threads - 1)) {
      threads--;
    }
    framesSinceChange = threads == before ? framesSinceChange : 0;
  }
}
