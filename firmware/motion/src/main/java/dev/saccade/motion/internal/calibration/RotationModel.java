package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.Calibration;
import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.GyroTrack;
import java.util.Arrays;

/**
 * The vectors that a calibration predicts at a {@link Flow}'s points. It is the geometry of the
 * hints' projector in floating point, whose fine steps a fit needs.
 */
final class RotationModel {
  private final Grid grid;
  private final GyroTrack track;
  private final long[] nanoradians = new long[3];

  /** The turn about each of the camera's axes, for the top, the middle and the bottom row. */
  private final double[][] turns = new double[3][3];

  RotationModel(Grid grid, GyroTrack track) {
    this.grid = grid;
    this.track = track;
  }

  /**
   * Writes x and y for each cell, in pixels; NaN where there is no point or no gyro.
   *
   * @param epoch the time at which the calibration's offset holds
   */
  void predict(Calibration calibration, long epoch, Flow flow, double[] vectors) {
    Arrays.fill(vectors, Double.NaN);
    double drift = calibration.clockDriftPpm() * 1e-6 * (flow.time - epoch);
    long offset = Math.round(calibration.timeOffsetMs() * 1e6 + drift);
    long from = flow.referenceTime + offset;
    long to = flow.time + offset;
    if (!turn(calibration, from, to, turns[1])) {
      return;
    }
    double readout = flow.rowOrder * calibration.readoutMs() * 1e6;
    from -= Math.round(readout * turns[1][0] * calibration.focalLengthPx() / grid.height());
    for (int row = 0; row < 3; row++) {
      long late = Math.round(readout * (row - 1) / 2);
      if (!turn(calibration, from + late, to + late, turns[row])) {
        return;
      }
    }
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      if (flow.has(cell)) {
        project(calibration, flow.atX[cell], flow.atY[cell], vectors, 2 * cell);
      }
    }
  }

  private boolean turn(Calibration calibration, long from, long to, double[] angles) {
    if (!track.integrate(from, to, nanoradians)) {
      return false;
    }
    for (int axis = 0; axis < 3; axis++) {
      int source = calibration.axes().source(axis);
      double unbiased = nanoradians[source] - calibration.bias().get(source) * (to - from);
      angles[axis] = calibration.axes().sign(axis) * unbiased * 1e-9;
    }
    return true;
  }

  private void project(Calibration calibration, double x, double y, double[] vectors, int at) {
    double focal = calibration.focalLengthPx();
    double bend = calibration.distortion() / focal;
    double z = focal + bend * (x * x + y * y);
    double place = 2 * y / grid.height();
    double ax = angle(0, place);
    double ay = angle(1, place);
    double az = angle(2, place);

    double crossX = ay * z - az * y;
    double crossY = az * x - ax * z;
    double crossZ = ax * y - ay * x;
    double sine = 1 - (ax * ax + ay * ay + az * az) / 6;
    double turnedX = x + sine * crossX + (ay * crossZ - az * crossY) / 2;
    double turnedY = y + sine * crossY + (az * crossX - ax * crossZ) / 2;
    double turnedZ = z + sine * crossZ + (ax * crossY - ay * crossX) / 2;

    double sag = bend * (turnedX * turnedX + turnedY * turnedY);
    double scale = (focal - sag) / Math.max(turnedZ - 2 * sag, focal / 8);
    vectors[at] = scale * turnedX - x;
    vectors[at + 1] = scale * turnedY - y;
  }

  /** The parabola through the three rows' angles; the place runs from -1 at the top to 1. */
  private double angle(int axis, double place) {
    double slope = (turns[2][axis] - turns[0][axis]) / 2;
    double curve = (turns[2][axis] + turns[0][axis]) / 2 - turns[1][axis];
    return turns[1][axis] + place * (slope + place * curve);
  }
}
