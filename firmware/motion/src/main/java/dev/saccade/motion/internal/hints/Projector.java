package dev.saccade.motion.internal.hints;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.gyro.GyroTrack;

/**
 * Projects the camera's rotation between two frames to a vector for each macroblock: K R K^-1, with
 * the lens's distortion, and with each row of macroblocks at its own time. Fixed point.
 */
final class Projector {
  /** Angles and matrix entries have this many fractional bits. */
  private static final int UNIT_BITS = 20;

  private static final long ONE = 1L << UNIT_BITS;

  /** Rays are in quarter pixels with this many fractional bits. */
  private static final int RAY_BITS = 4;

  /** Past this, about 57 degrees, two pictures have little in common and the series fails. */
  private static final long MAX_ANGLE = ONE;

  private static final long MAX_INTERVAL_NANOS = 10_000_000_000L;

  /** The longest vector, in a ray's units: H.264's horizontal range. */
  private static final int MAX_MOVE = 8191 << RAY_BITS;

  private static final int SPAN_BITS = 2;
  private static final int SPAN = 1 << SPAN_BITS;

  private final Grid grid;
  private final GyroTrack track;
  private final long[] sensorAngles = new long[3];
  private final long[] angles = new long[3];
  private final long[] matrix = new long[9];
  private int movedX;
  private int movedY;

  Projector(Grid grid, GyroTrack track) {
    this.grid = grid;
    this.track = track;
  }

  /**
   * Fills in x and y for each macroblock, in quarter pixels, pointing into the reference.
   *
   * @return false, with the vectors spoilt, when the gyro does not cover the two frames
   */
  boolean project(FixedCalibration calibration, long time, long referenceTime, int[] vectors) {
    if (Math.abs(time - referenceTime) > MAX_INTERVAL_NANOS
        || !turn(calibration, referenceTime, time)) {
      return false;
    }
    long readout = calibration.readoutNanos();
    // A point that has moved up or down lay in another row of the reference, read at another time.
    long rowsMoved = times(-angles[0], calibration.focalLength()) / 4;
    for (int row = 0; row < grid.rows(); row++) {
      if (readout != 0) {
        long y = grid.y(row);
        long from = referenceTime + readout * (y + rowsMoved) / grid.height();
        if (!turn(calibration, from, time + readout * y / grid.height())) {
          return false;
        }
      }
      projectRow(calibration, row, vectors);
    }
    return true;
  }

  /** Sets the angles and the matrix to the rotation between two times on the camera's clock. */
  private boolean turn(FixedCalibration calibration, long from, long to) {
    long offset = calibration.offsetAt(to);
    if (!track.integrate(from + offset, to + offset, sensorAngles)) {
      return false;
    }
    for (int axis = 0; axis < 3; axis++) {
      int source = calibration.axes().source(axis);
      long nanoradians = sensorAngles[source] - calibration.bias(source) * (to - from) / 1_000_000;
      angles[axis] = calibration.axes().sign(axis) * nanoradians * ONE / 1_000_000_000;
      if (Math.abs(angles[axis]) > MAX_ANGLE) {
        return false;
      }
    }
    rodrigues(angles[0], angles[1], angles[2]);
    return true;
  }

  /** R = I + (sin a / a) A + ((1 - cos a) / a^2) A^2, with three terms of each series. */
  private void rodrigues(long x, long y, long z) {
    long square = times(x, x) + times(y, y) + times(z, z);
    long fourth = times(square, square);
    long sine = ONE - square / 6 + fourth / 120;
    long cosine = ONE / 2 - square / 24 + fourth / 720;
    long xy = times(cosine, times(x, y));
    long xz = times(cosine, times(x, z));
    long yz = times(cosine, times(y, z));
    matrix[0] = ONE - times(cosine, square - times(x, x));
    matrix[1] = xy - times(sine, z);
    matrix[2] = xz + times(sine, y);
    matrix[3] = xy + times(sine, z);
    matrix[4] = ONE - times(cosine, square - times(y, y));
    matrix[5] = yz - times(sine, x);
    matrix[6] = xz - times(sine, y);
    matrix[7] = yz + times(sine, x);
    matrix[8] = ONE - times(cosine, square - times(z, z));
  }

  /** The field is smooth, so only every few macroblocks are projected, with lines between. */
  private void projectRow(FixedCalibration calibration, int row, int[] vectors) {
    int columns = grid.columns();
    long focal = (long) calibration.focalLength() << RAY_BITS;
    long bend = ((long) calibration.distortion() << 16) / focal;
    long y = (4L * grid.y(row)) << RAY_BITS;
    long x = (4L * grid.x(0)) << RAY_BITS;
    projectPoint(x, y, focal, bend);
    int at = 2 * row * columns;
    for (int column = 0; column < columns; column += SPAN) {
      int fromX = movedX;
      int fromY = movedY;
      x += (SPAN * Grid.BLOCK_QUARTERS) << RAY_BITS;
      projectPoint(x, y, focal, bend);
      for (int i = 0; i < Math.min(SPAN, columns - column); i++) {
        vectors[at++] = between(fromX, movedX, i);
        vectors[at++] = between(fromY, movedY, i);
      }
    }
  }

  /**
   * The pixel (x, y) sees along (x, y, f + k r^2 / f). Going back from a turned ray (X, Y, Z) to a
   * pixel s (X, Y) takes one Newton step from s = 1, which is exact for k = 0.
   *
   * @param bend k / f, with 32 fractional bits
   */
  private void projectPoint(long x, long y, long focal, long bend) {
    long z = focal + ((bend * (x * x + y * y)) >> 32);
    long turnedX = (matrix[0] * x + matrix[1] * y + matrix[2] * z) >> UNIT_BITS;
    long turnedY = (matrix[3] * x + matrix[4] * y + matrix[5] * z) >> UNIT_BITS;
    long turnedZ = (matrix[6] * x + matrix[7] * y + matrix[8] * z) >> UNIT_BITS;
    long sag = (bend * (turnedX * turnedX + turnedY * turnedY)) >> 32;
    long scale = ((focal - sag) << UNIT_BITS) / Math.max(turnedZ - 2 * sag, focal / 8);
    movedX = Math.clamp(times(scale, turnedX) - x, -MAX_MOVE, MAX_MOVE);
    movedY = Math.clamp(times(scale, turnedY) - y, -MAX_MOVE, MAX_MOVE);
  }

  /** The vector so many macroblocks into a span, rounded to quarter pixels. */
  private static int between(int from, int to, int step) {
    int bits = RAY_BITS + SPAN_BITS;
    return (SPAN * from + step * (to - from) + (1 << (bits - 1))) >> bits;
  }

  private static long times(long a, long b) {
    return (a * b) >> UNIT_BITS;
  }
}
