package dev.saccade.picture.internal.stabilise;

import static dev.saccade.motion.internal.view.Lens.ONE;

import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Viewpoint;

/** The room that the view has to move in the frame. Shares have an angle's fractional bits. */
final class Margin {
  /** About 7 degrees, the steepest slant that the kernels draw. */
  private static final long MAX_ROLL = ONE * 12 / 100;

  /** Up to this share of the margin the view does as it likes. */
  private static final long FREE = ONE * 96 / 100;

  private static final int SPANS_A_SIDE = 4;

  private final long halfWidth;
  private final long halfHeight;
  private final long across;
  private final long down;
  private final long[] limits = new long[Turns.AXES];

  Margin(Viewpoint viewpoint) {
    Grid view = viewpoint.coded();
    halfWidth = (long) view.width() << (Mesh.BITS - 1);
    halfHeight = (long) view.height() << (Mesh.BITS - 1);
    across = Math.max(1, ((long) viewpoint.whole().width() << (Mesh.BITS - 1)) - halfWidth);
    down = Math.max(1, ((long) viewpoint.whole().height() << (Mesh.BITS - 1)) - halfHeight);
  }

  void calibrate(long focal) {
    limits[Turns.TILT] = 1 + down * ONE / (focal + halfHeight * (halfHeight + down) / focal);
    limits[Turns.PAN] = 1 + across * ONE / (focal + halfWidth * (halfWidth + across) / focal);
    limits[Turns.ROLL] =
        1 + Math.min(MAX_ROLL, Math.min(down * ONE / halfWidth, across * ONE / halfHeight) * 2 / 3);
  }

  /** About how far the view can turn about one axis alone. */
  long limit(int axis) {
    return limits[axis];
  }

  /** The share of the margin that a pose takes, where it takes most. */
  long usedBy(Pose pose) {
    long used = Math.abs(pose.middle()[Turns.ROLL]) * ONE / MAX_ROLL;
    for (int side = -1; side <= 1; side += 2) {
      for (int i = -SPANS_A_SIDE; i <= SPANS_A_SIDE; i += 2) {
        pose.locate((int) (side * halfWidth), (int) (i * halfHeight / SPANS_A_SIDE));
        used = Math.max(used, side * ONE * pose.shiftX() / across);
        pose.locate((int) (i * halfWidth / SPANS_A_SIDE), (int) (side * halfHeight));
        used = Math.max(used, side * ONE * pose.shiftY() / down);
      }
    }
    return used;
  }

  /**
   * The share of such a pose that may be shown: it nears the edge smoothly, and never gets there.
   */
  static long allowed(long used) {
    if (used <= FREE) {
      return ONE;
    }
    long over = used - FREE;
    return (FREE + over * (ONE - FREE) / (over + ONE - FREE)) * ONE / used;
  }
}
