package dev.saccade.motion.internal.hints;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.view.Lens;
import dev.saccade.motion.internal.view.View;
import dev.saccade.motion.internal.view.Viewpoint;

/**
 * Projects the rotation between two frames to a vector for each macroblock. That is the camera's,
 * with each line of macroblocks at the time of its sensor rows; or in a steadied picture, what the
 * stabiliser left of it. Fixed point.
 */
final class Projector {
  /** Rays are in quarter pixels with this many fractional bits. */
  private static final int RAY_BITS = 4;

  /** The longest vector, in a ray's units: H.264's horizontal range. */
  private static final int MAX_MOVE = 8191 << RAY_BITS;

  private static final int SPAN_BITS = 2;
  private static final int SPAN = 1 << SPAN_BITS;

  private final Viewpoint viewpoint;
  private final Grid grid;
  private final boolean sideways;
  private final Lens lens = new Lens();
  private final long[] angles = new long[3];
  private int movedX;
  private int movedY;

  Projector(Viewpoint viewpoint) {
    this.viewpoint = viewpoint;
    grid = viewpoint.coded();
    sideways = viewpoint.orientation().sideways();
  }

  /**
   * Fills in x and y for each macroblock, in quarter pixels, pointing into the reference.
   *
   * @return false, with the vectors spoilt, when the gyro does not cover the two frames
   */
  boolean project(long time, long referenceTime, int[] vectors) {
    FixedCalibration calibration = viewpoint.calibration();
    View view = viewpoint.viewAt(time);
    boolean steadied = view != null && view.run != 0;
    if (calibration == null
        || !(steadied ? turnOfView(referenceTime, time) : turnOfCamera(referenceTime, time))) {
      return false;
    }
    long focal = calibration.focalLength();
    lens.set(focal << RAY_BITS, calibration.distortion());
    long readout = steadied ? 0 : calibration.readoutNanos();
    // A point that has moved up or down lay in another row of the reference, read at another time.
    long rowsMoved = Lens.times(viewpoint.orientation().rowAt(angles[1], -angles[0]), focal) / 4;
    for (int line = 0; line < (sideways ? grid.columns() : grid.rows()); line++) {
      if (readout != 0) {
        long row = viewpoint.orientation().rowAt(grid.x(line), grid.y(line));
        long from = referenceTime + readout * (row + rowsMoved) / viewpoint.sensorRows();
        if (!turnOfCamera(from, time + readout * row / viewpoint.sensorRows())) {
          return false;
        }
      }
      projectLine(line, vectors);
    }
    return true;
  }

  private boolean turnOfCamera(long from, long to) {
    if (!viewpoint.turn(from, to, angles)) {
      return false;
    }
    lens.turnBy(angles[0], angles[1], angles[2]);
    return true;
  }

  private boolean turnOfView(long from, long to) {
    View before = viewpoint.viewAt(from);
    View after = viewpoint.viewAt(to);
    if (before == null || after == null || before.run != after.run) {
      return false;
    }
    for (int axis = 0; axis < 3; axis++) {
      angles[axis] = Math.clamp(after.heading[axis] - before.heading[axis], -Lens.ONE, Lens.ONE);
    }
    lens.turnBy(angles[0], angles[1], angles[2]);
    return true;
  }

  /** The field is smooth, so only every few macroblocks are projected, with lines between. */
  private void projectLine(int line, int[] vectors) {
    int length = sideways ? grid.rows() : grid.columns();
    int step = sideways ? 2 * grid.columns() : 2;
    int at = sideways ? 2 * line : 2 * line * grid.columns();
    projectBlock(line, 0);
    for (int along = 0; along < length; along += SPAN) {
      int fromX = movedX;
      int fromY = movedY;
      projectBlock(line, along + SPAN);
      for (int i = 0; i < Math.min(SPAN, length - along); i++, at += step) {
        vectors[at] = between(fromX, movedX, i);
        vectors[at + 1] = between(fromY, movedY, i);
      }
    }
  }

  private void projectBlock(int line, int along) {
    lens.project(
        (4L * grid.x(sideways ? line : along)) << RAY_BITS,
        (4L * grid.y(sideways ? along : line)) << RAY_BITS);
    movedX = Math.clamp(lens.movedX(), -MAX_MOVE, MAX_MOVE);
    movedY = Math.clamp(lens.movedY(), -MAX_MOVE, MAX_MOVE);
  }

  /** The vector so many macroblocks into a span, rounded to quarter pixels. */
  private static int between(int from, int to, int step) {
    int bits = RAY_BITS + SPAN_BITS;
    return (SPAN * from + step * (to - from) + (1 << (bits - 1))) >> bits;
  }
}
