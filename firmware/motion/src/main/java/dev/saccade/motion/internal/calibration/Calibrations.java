package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.Calibration;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import java.util.List;

/** Other forms of a {@link Calibration}. */
public final class Calibrations {
  public static final List<Double> NO_BIAS = List.of(0.0, 0.0, 0.0);

  private Calibrations() {}

  static Calibration withClock(Calibration from, double offsetMs, double driftPpm) {
    return new Calibration(
        from.axes(),
        from.focalLengthPx(),
        offsetMs,
        driftPpm,
        from.bias(),
        from.readoutMs(),
        from.distortion());
  }

  /** The offset holds at {@code epoch}, and drifts from there until {@code driftUntil}. */
  public static FixedCalibration toFixed(Calibration from, long epoch, long driftUntil) {
    return new FixedCalibration(
        from.axes(),
        Math.clamp(Math.round(4 * from.focalLengthPx()), 4, 1 << 20),
        (int) Math.round(65_536 * from.distortion()),
        Math.round(1e6 * from.readoutMs()),
        (int) Math.round(1e6 * from.bias().get(0)),
        (int) Math.round(1e6 * from.bias().get(1)),
        (int) Math.round(1e6 * from.bias().get(2)),
        Math.round(1e6 * from.timeOffsetMs()),
        epoch,
        (int) Math.round(from.clockDriftPpm()),
        driftUntil);
  }
}
