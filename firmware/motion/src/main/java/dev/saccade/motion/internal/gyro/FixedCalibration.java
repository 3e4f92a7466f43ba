package dev.saccade.motion.internal.gyro;

import dev.saccade.motion.Axes;

/**
 * A calibration in whole numbers, for the per-frame path.
 *
 * @param focalLength in quarter pixels
 * @param distortion in 65,536ths
 * @param biasX microradians a second, like the other two, in the sensor's axes
 * @param offsetNanos the gyro's clock less the camera's at {@code epoch}
 * @param driftUntil the time past which the drift is too old a measurement to be extrapolated
 */
public record FixedCalibration(
    Axes axes,
    int focalLength,
    int distortion,
    long readoutNanos,
    int biasX,
    int biasY,
    int biasZ,
    long offsetNanos,
    long epoch,
    int driftPpm,
    long driftUntil) {

  /** The gyro's clock less the camera's, at a time on the camera's. */
  public long offsetAt(long time) {
    return offsetNanos + (Math.min(time, driftUntil) - epoch) / 1000 * driftPpm / 1000;
  }

  public int bias(int sensorAxis) {
    return switch (sensorAxis) {
      case 0 -> biasX;
      case 1 -> biasY;
      default -> biasZ;
    };
  }
}
