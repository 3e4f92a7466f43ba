package dev.saccade.motion;

import java.util.List;
import java.util.Locale;

/**
 * How a gyro and a camera belong together. Each component is the {@code [gyro]} key of its name.
 *
 * @param timeOffsetMs the gyro's clock less the camera's
 * @param clockDriftPpm how fast the offset grows
 * @param bias rad/s, for the sensor's x, y and z
 * @param readoutMs how much later the last row is exposed than the first
 * @param distortion 0 for a pinhole, and about -0.33 for a fisheye
 */
public record Calibration(
    Axes axes,
    double focalLengthPx,
    double timeOffsetMs,
    double clockDriftPpm,
    List<Double> bias,
    double readoutMs,
    double distortion) {

  static final List<Double> NO_BIAS = List.of(0.0, 0.0, 0.0);

  /** Keeps its own copy of the bias. */
  public Calibration {
    bias = List.copyOf(bias);
  }

  /** The {@code [gyro]} table of settings that says the same. */
  public String toToml() {
    return String.format(
        Locale.ROOT,
        """
        [gyro]
        focal_length_px = %.1f
        axes = "%s"
        time_offset_ms = %.1f
        clock_drift_ppm = %.1f
        bias = [%.4f, %.4f, %.4f]
        readout_ms = %.1f
        distortion = %.3f
        """,
        focalLengthPx,
        axes,
        timeOffsetMs,
        clockDriftPpm,
        bias.get(0),
        bias.get(1),
        bias.get(2),
        readoutMs,
        distortion);
  }

  Calibration withClock(double offsetMs, double driftPpm) {
    return new Calibration(axes, focalLengthPx, offsetMs, driftPpm, bias, readoutMs, distortion);
  }

  /** The offset holds at {@code epoch}, and drifts from there until {@code driftUntil}. */
  FixedCalibration toFixed(long epoch, long driftUntil) {
    return new FixedCalibration(
        axes,
        Math.clamp(Math.round(4 * focalLengthPx), 4, 1 << 20),
        (int) Math.round(65_536 * distortion),
        Math.round(1e6 * readoutMs),
        (int) Math.round(1e6 * bias.get(0)),
        (int) Math.round(1e6 * bias.get(1)),
        (int) Math.round(1e6 * bias.get(2)),
        Math.round(1e6 * timeOffsetMs),
        epoch,
        (int) Math.round(clockDriftPpm),
        driftUntil);
  }
}
