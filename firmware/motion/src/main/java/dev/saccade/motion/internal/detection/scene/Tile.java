package dev.saccade.motion.internal.detection.scene;

/** One of the rectangles in which the view is measured against the background. */
final class Tile {
  /** The variance of a tile that has enough texture to be recognised. */
  private static final double MIN_VARIANCE = 6;

  /** A tile is recognised when its shift leaves less than this share of its variance. */
  private static final double MAX_LEFTOVER = 0.3;

  /** At this squared slope a measurement has half its full weight. */
  private static final double FIRM_SLOPE = 3;

  /** How far a tile is sought, for a rolling shutter's shear; it keeps as far from the edge. */
  private static final int RADIUS = 2;

  private final Rect whole = new Rect();
  private final float[] view;
  private final float[] levels;
  private final Rect seen;
  private final int width;

  double gain;
  boolean textured;
  boolean recognised;
  double shiftX;
  double shiftY;
  double weightX;
  double weightY;

  /** What is measured: every other row of the part that is in view. */
  private int first;

  private int across;
  private int rows;
  private double variance;

  /** How the light changes from one pixel to the next, and from one measured row to the next. */
  private float tiltX;

  private float tiltY;

  Tile(Background background, int width, int left, int top, int right, int bottom) {
    this.width = width;
    whole.set(left, top, right, bottom);
    view = background.view;
    levels = background.levels;
    seen = background.seen;
  }

  double x() {
    return whole.centreX();
  }

  double y() {
    return whole.centreY();
  }

  /** How far the measured shift is from another, as far as the texture can tell. */
  double distanceFrom(double x, double y) {
    return Math.abs(shiftX - x) * Math.sqrt(weightX) + Math.abs(shiftY - y) * Math.sqrt(weightY);
  }

  /** Measures a shift of up to about a pixel. */
  void measure() {
    int left = (int) Math.max(whole.left, seen.left + RADIUS);
    int top = (int) Math.max(whole.top, seen.top + RADIUS);
    first = top * width + left;
    across = (int) Math.min(whole.right, seen.right - RADIUS) - left;
    rows = Math.ceilDiv((int) Math.min(whole.bottom, seen.bottom - RADIUS) - top, 2);
    gain = 0;
    textured = false;
    recognised = false;
    if (2 * across > whole.width() && rows > 1 && 4 * rows > whole.height()) {
      measureAt(0, 0);
    }
  }

  /** Measures again where the tile matches best. */
  void seek() {
    int best = 0;
    float least = Float.MAX_VALUE;
    int side = 2 * RADIUS + 1;
    for (int place = 0; place < side * side; place++) {
      float error = errorAt((place / side - RADIUS) * width + place % side - RADIUS, least);
      if (error < least) {
        least = error;
        best = place;
      }
    }
    measureAt(best % side - RADIUS, best / side - RADIUS);
  }

  private float errorAt(int offset, float limit) {
    float undo = (float) (1 / gain);
    float sum = 0;
    for (int row = 0; row < rows && sum < limit; row++) {
      for (int at = first + 2 * row * width, end = at + across; at < end; at += 2) {
        sum += Math.abs(levels[at] - view[at + offset] * undo);
      }
    }
    return sum;
  }

  private void measureAt(int x, int y) {
    measureLight(y * width + x);
    textured = variance > MIN_VARIANCE;
    if (textured) {
      measureShift(y * width + x);
      shiftX += x;
      shiftY += y;
    }
  }

  private void measureLight(int offset) {
    float now = 0;
    float usual = 0;
    float squares = 0;
    float nowByX = 0;
    float nowByY = 0;
    float usualByX = 0;
    float usualByY = 0;
    for (int row = 0; row < rows; row++) {
      float rowNow = 0;
      float rowUsual = 0;
      float x = (1 - across) / 2f;
      for (int at = first + 2 * row * width, end = at + across; at < end; at++, x++) {
        rowNow += view[at + offset];
        rowUsual += levels[at];
        squares += levels[at] * levels[at];
        nowByX += view[at + offset] * x;
        usualByX += levels[at] * x;
      }
      now += rowNow;
      usual += rowUsual;
      nowByY += rowNow * (row - (rows - 1) / 2f);
      usualByY += rowUsual * (row - (rows - 1) / 2f);
    }
    int count = across * rows;
    variance = (squares - usual * usual / count) / count;
    gain =
        Math.max(now / count - Background.BLACK, 1) / Math.max(usual / count - Background.BLACK, 1);
    tiltX = (float) ((usualByX - nowByX / gain) * 12 / (count * Math.max(across * across - 1, 1)));
    tiltY = (float) ((usualByY - nowByY / gain) * 12 / (count * (rows * rows - 1)));
  }

  /** One step of Lucas and Kanade's method, with the light taken out. */
  private void measureShift(int offset) {
    float undo = (float) (1 / gain);
    float xx = 0;
    float xy = 0;
    float yy = 0;
    float xe = 0;
    float ye = 0;
    float ee = 0;
    for (int row = 0; row < rows; row++) {
      float light =
          Background.BLACK * (1 - undo)
              + tiltY * (row - (rows - 1) / 2f)
              + tiltX * (1 - across) / 2;
      for (int at = first + 2 * row * width, end = at + across; at < end; at++) {
        float slopeX = (levels[at + 1] - levels[at - 1]) / 2;
        float slopeY = (levels[at + width] - levels[at - width]) / 2;
        float error = levels[at] - view[at + offset] * undo - light;
        xx += slopeX * slopeX;
        xy += slopeX * slopeY;
        yy += slopeY * slopeY;
        xe += slopeX * error;
        ye += slopeY * error;
        ee += error * error;
        light += tiltX;
      }
    }
    int count = across * rows;
    double determinant = (xx + 1.0) * (yy + 1.0) - (double) xy * xy;
    shiftX = (yy * xe - xy * ye) / determinant;
    shiftY = (xx * ye - xy * xe) / determinant;
    // A tile that is mostly a ramp would match any other ramp, so its tilt counts against it too.
    double tilt = (tiltX * tiltX * across * across + tiltY * tiltY * rows * rows) / 12.0;
    double leftover = (ee - shiftX * xe - shiftY * ye) / count + tilt * MAX_LEFTOVER / 2;
    recognised = leftover < MAX_LEFTOVER * variance;
    weightX = determinant / (determinant + FIRM_SLOPE * count * (yy + 1));
    weightY = determinant / (determinant + FIRM_SLOPE * count * (xx + 1));
  }
}
