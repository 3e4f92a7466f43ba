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
}
