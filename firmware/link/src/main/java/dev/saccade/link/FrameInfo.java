package dev.saccade.link;

import dev.saccade.link.internal.wire.GyroFormat;
import java.util.List;

/**
 * What travels with each access unit.
 *
 * @param captureNanos the capture time on the device's monotonic clock
 * @param wallMillis the same moment on the device's wall clock, which may be wrong and may step
 * @param reordered true if the stream may hold B-frames, so that capture times do not always rise
 * @param motion true while the device sees something move
 * @param gyro the samples since the unit before, kept to 1 µs and 10 µrad/s; at most 4,096
 */
public record FrameInfo(
    Kind kind,
    long captureNanos,
    long wallMillis,
    boolean reordered,
    boolean motion,
    List<GyroSample> gyro) {

  /** How a frame was coded. */
  public enum Kind {
    /** An IDR frame, with SPS and PPS before it. */
    KEY,
    P,
    B
  }

  /** Copies the samples, and keeps the newest if there are too many. */
  public FrameInfo {
    gyro =
        List.copyOf(gyro.subList(Math.max(0, gyro.size() - GyroFormat.MAX_SAMPLES), gyro.size()));
  }

  public boolean isKey() {
    return kind == Kind.KEY;
  }
}
