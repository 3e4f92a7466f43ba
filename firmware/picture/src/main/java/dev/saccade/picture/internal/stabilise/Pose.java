package dev.saccade.picture.internal.stabilise;

import static dev.saccade.picture.internal.stabilise.Turns.AXES;

import dev.saccade.motion.internal.gyro.FixedCalibration;
import dev.saccade.motion.internal.view.Lens;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Viewpoint;

/**
 * The rotation from the view's rays to the camera's, for each sensor row; and by it, where a place
 * in the view lies in the frame. Places are measured from the centre, in a {@link Mesh}'s unit.
 */
final class Pose {
  /** The rotation is known at this many rows and one more, evenly spread. */
  static final int SPANS = 16;

  private static final int SHARE_BITS = 12;
  private static final int MAX_ROUNDS = 4;
  private static final int SETTLED = 1 << (Mesh.BITS - 1);
  private static final int MAX_SHIFT = 4096 << Mesh.BITS;

  private final Viewpoint viewpoint;
  private final long[][] turns = new long[SPANS + 1][AXES];
  private final Lens lens = new Lens();
  private int shiftX;
  private int shiftY;

  Pose(Viewpoint viewpoint) {
    this.viewpoint = viewpoint;
  }

  void calibrate(FixedCalibration calibration) {
    lens.set(focalOf(calibration), calibration.distortion());
  }

  static long focalOf(FixedCalibration calibration) {
    return (long) calibration.focalLength() << (Mesh.BITS - 2);
  }

  /** Sets the middle row's rotation, and how far the camera had turned from it at each other. */
  void set(long[] offset, long[][] shutter) {
    for (int knot = 0; knot <= SPANS; knot++) {
      Turns.copy(offset, turns[knot]);
      Turns.undo(turns[knot], shutter[knot]);
    }
  }

  /** Becomes a share of a pose, which may be this one. None of it is the plain crop. */
  void setShare(Pose whole, long share) {
    for (int knot = 0; knot <= SPANS; knot++) {
      for (int axis = 0; axis < AXES; axis++) {
        turns[knot][axis] = whole.turns[knot][axis] * share / Lens.ONE;
      }
    }
  }

  /** The middle row's rotation. */
  long[] middle() {
    return turns[SPANS / 2];
  }

  boolean isPlain() {
    for (long[] turn : turns) {
      if ((turn[0] | turn[1] | turn[2]) != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * Finds the shift. It depends on the row that it leads to, so it starts from the last place's.
   */
  void locate(int x, int y) {
    long row = viewpoint.orientation().rowAt(x + shiftX, y + shiftY);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      aimAt(row);
      lens.project(x, y);
      shiftX = Math.clamp(lens.movedX(), -MAX_SHIFT, MAX_SHIFT);
      shiftY = Math.clamp(lens.movedY(), -MAX_SHIFT, MAX_SHIFT);
      long reached = viewpoint.orientation().rowAt(x + shiftX, y + shiftY);
      if (Math.abs(reached - row) < SETTLED) {
        return;
      }
      row = reached;
    }
  }

  private void aimAt(long row) {
    int end = SPANS << SHARE_BITS;
    int place = Math.clamp(end / 2 + row * (end >> Mesh.BITS) / viewpoint.sensorRows(), 0, end - 1);
    long[] upper = turns[place >> SHARE_BITS];
    long[] lower = turns[(place >> SHARE_BITS) + 1];
    int share = place & ((1 << SHARE_BITS) - 1);
    lens.turnBy(
        upper[0] + (((lower[0] - upper[0]) * share) >> SHARE_BITS),
        upper[1] + (((lower[1] - upper[1]) * share) >> SHARE_BITS),
        upper[2] + (((lower[2] - upper[2]) * share) >> SHARE_BITS));
  }

  int shiftX() {
    return shiftX;
  }

  int shiftY() {
    return shiftY;
  }

  void fill(Mesh mesh) {
    for (int row = 0; row < mesh.rows(); row++) {
      int y = (row * Mesh.CELL - viewpoint.coded().height() / 2) << Mesh.BITS;
      for (int column = 0; column < mesh.columns(); column++) {
        locate((column * Mesh.CELL - viewpoint.coded().width() / 2) << Mesh.BITS, y);
        mesh.set(column, row, shiftX, shiftY);
      }
    }
  }
}
