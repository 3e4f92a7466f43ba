package dev.saccade.motion.internal.detection.scene;

/** One of the rectangles in which the view is measured against the background. */
final class Tile {
  /** The level that a change of exposure leaves alone: between full range's black and video's. */
  static final float BLACK = 8;

  /** The variance of a tile that has enough texture to be recognised. */
  private static final double MIN_VARIANCE = 6;

  /** A tile is recognised when its shift leaves less than this share of its variance. */
  private static final double MAX_LEFTOVER = 0.3;

  /** At this squared slope a measurement has half its full weight. */
  private static final double FIRM_SLOPE = 3;

  private final int left;
  private final int top;
  private final int right;
  private final int bottom;

  double gain;
  boolean textured;
  boolean recognised;
  double shiftX;
  double shiftY;
  double weightX;
  double weightY;

  Tile(int left, int top, int right, int bottom) {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }

  double x() {
    return (left + right) / 2.0;
  }

  double y() {
    return (top + bottom) / 2.0;
  }

  /** One step of Lucas and Kanade's method, on every other row that is in view. */
  void measure(float[] view, float[] background, int width, Rect seen) {
    int fromX = Math.max(left, (int) seen.left + 1);
    int toX = Math.min(right, (int) seen.right - 1);
    int fromY = Math.max(top, (int) seen.top + 1);
    int toY = Math.min(bottom, (int) seen.bottom - 1);
    textured = false;
    recognised = false;
    if (2 * (toX - fromX) <= right - left || 2 * (toY - fromY) <= bottom - top) {
      return;
    }
    float now = 0;
    float before = 0;
    float squares = 0;
    for (int y = fromY; y < toY; y += 2) {
      for (int at = y * width + fromX, end = y * width + toX; at < end; at++) {
        now += view[at];
        before += background[at];
        squares += background[at] * background[at];
      }
    }
    int count = (toX - fromX) * Math.ceilDiv(toY - fromY, 2);
    double variance = (squares - before * before / count) / count;
    gain = Math.max(now / count - BLACK, 1) / Math.max(before / count - BLACK, 1);
    textured = variance > MIN_VARIANCE;
    if (!textured) {
      return;
    }
    float undo = (float) (1 / gain);
    float xx = 0;
    float xy = 0;
    float yy = 0;
    float xe = 0;
    float ye = 0;
    float ee = 0;
    for (int y = fromY; y < toY; y += 2) {
      for (int at = y * width + fromX, end = y * width + toX; at < end; at++) {
        float slopeX = (background[at + 1] - background[at - 1]) / 2;
        float slopeY = (background[at + width] - background[at - width]) / 2;
        float error = background[at] - BLACK - (view[at] - BLACK) * undo;
        xx += slopeX * slopeX;
        xy += slopeX * slopeY;
        yy += slopeY * slopeY;
        xe += slopeX * error;
        ye += slopeY * error;
        ee += error * error;
      }
    }
    double determinant = (xx + 1.0) * (yy + 1.0) - (double) xy * xy;
    shiftX = (yy * xe - xy * ye) / determinant;
    shiftY = (xx * ye - xy * xe) / determinant;
    recognised = ee - shiftX * xe - shiftY * ye < MAX_LEFTOVER * variance * count;
    weightX = determinant / (determinant + FIRM_SLOPE * count * (yy + 1));
    weightY = determinant / (determinant + FIRM_SLOPE * count * (xx + 1));
  }
}
