package dev.saccade.runtime;

import dev.saccade.hal.Gyro;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Carries gyro samples from the camera's thread to the encoder's, in a ring. A frame notes the
 * ring's position, so it is coded with the same samples however late the encoder gets to it, and a
 * dropped frame loses none.
 */
final class GyroFeed {
  /** Four seconds at 1 kHz. */
  static final int CAPACITY = 4096;

  private static final int FIELDS = 4;

  private final long[] times = new long[CAPACITY];
  private final int[] values = new int[FIELDS * CAPACITY];
  private final Gyro.Sink append = this::append;
  private long written;
  private long read;
  private boolean gap;

  /** An open gyro, and what draining it has shown. Only the camera's thread writes to it. */
  static final class Source {
    private final Gyro gyro;
    volatile @Nullable Exception failure;
    volatile boolean delivered;

    /** For how much of the frames' time it has given nothing. */
    volatile long silentNanos;

    private Source(Gyro gyro) {
      this.gyro = gyro;
    }
  }

  private volatile @Nullable Source source;

  synchronized Source attach(Gyro gyro) {
    Source attached = new Source(gyro);
    gap = written > 0;
    source = attached;
    return attached;
  }

  synchronized void detach(Source leaving) {
    if (leaving.equals(source)) {
      source = null;
    }
  }

  /** Drains the gyro after a frame, and gives the position for that frame. It never throws. */
  long drain(long frameNanos) {
    Source from = source;
    if (from != null && from.failure == null) {
      try {
        boolean any = from.gyro.drain(append) > 0;
        from.delivered = from.delivered || any;
        from.silentNanos = any ? 0 : from.silentNanos + frameNanos;
      } catch (IOException | RuntimeException e) {
        from.failure = e;
      }
    }
    synchronized (this) {
      return written;
    }
  }

  private synchronized void append(long timestamp, int x, int y, int z, int flags) {
    int at = (int) (written++ % CAPACITY);
    times[at] = timestamp;
    values[FIELDS * at] = x;
    values[FIELDS * at + 1] = y;
    values[FIELDS * at + 2] = z;
    values[FIELDS * at + 3] = gap ? flags | Gyro.GAP_BEFORE : flags;
    gap = false;
  }

  /** Hands over the samples before {@code position}. Overwritten ones become a marked gap. */
  synchronized void deliver(long position, Gyro.Sink sink) {
    if (read < written - CAPACITY) {
      read = written - CAPACITY;
      values[FIELDS * (int) (read % CAPACITY) + 3] |= Gyro.GAP_BEFORE;
    }
    for (; read < position; read++) {
      int at = (int) (read % CAPACITY);
      int first = FIELDS * at;
      sink.sample(
          times[at], values[first], values[first + 1], values[first + 2], values[first + 3]);
    }
  }
}
