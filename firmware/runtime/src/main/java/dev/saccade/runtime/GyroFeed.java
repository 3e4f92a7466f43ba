package dev.saccade.runtime;

import dev.saccade.hal.Gyro;
import dev.saccade.hal.internal.SampleRing;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Carries gyro samples from the camera's thread to the encoder's, in a ring. A frame notes the
 * ring's position, so it is coded with the same samples however late the encoder gets to it, and a
 * dropped frame loses none.
 */
final class GyroFeed {
  static final int CAPACITY = SampleRing.CAPACITY;

  private final SampleRing samples = new SampleRing();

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
    samples.markGap();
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
        boolean any = from.gyro.drain(samples) > 0;
        from.delivered = from.delivered || any;
        from.silentNanos = any ? 0 : from.silentNanos + frameNanos;
      } catch (IOException | RuntimeException e) {
        from.failure = e;
      }
    }
    return samples.position();
  }

  /** Hands over the samples before {@code position}. Overwritten ones become a marked gap. */
  void deliver(long position, Gyro.Sink sink) {
    samples.drainUpTo(position, sink);
  }
}
