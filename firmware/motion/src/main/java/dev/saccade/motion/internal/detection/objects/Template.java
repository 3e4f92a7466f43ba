package dev.saccade.motion.internal.detection.objects;

import dev.saccade.motion.internal.detection.scene.Rect;
import dev.saccade.motion.internal.detection.scene.Scene;

/** A small square of the view, and the search for it in a later one. */
final class Template {
  static final int SIDE = 6;

  private static final int AREA = SIDE * SIDE;
  private static final float NO_MATCH = 1000;

  /** What a match loses for each pixel from where it was expected, in levels. */
  private static final float DETOUR = 0.15f;

  private final float[] levels = new float[AREA];
  private final Scene scene;
  private final int width;

  /** The mean distance of the levels from their mean. */
  float contrast;

  /** The best match of the last search: its first pixel, and its mean error. */
  int foundX;

  int foundY;
  float error;
  private float cost;

  Template(Scene scene) {
    this.scene = scene;
    width = scene.raster().width();
  }

  boolean fits(int x, int y) {
    Rect seen = scene.seen();
    return x >= seen.left && y >= seen.top && x + SIDE <= seen.right && y + SIDE <= seen.bottom;
  }

  /** Takes the square that starts at a pixel of the view. */
  void cut(int x, int y) {
    for (int row = 0; row < SIDE; row++) {
      System.arraycopy(scene.view(), (y + row) * width + x, levels, row * SIDE, SIDE);
    }
    float sum = 0;
    for (float level : levels) {
      sum += level;
    }
    contrast = 0;
    for (float level : levels) {
      contrast += Math.abs(level - sum / AREA) / AREA;
    }
  }

  void relight() {
    for (int i = 0; i < AREA; i++) {
      levels[i] = scene.relit(levels[i]);
    }
  }

  /** The mean step between neighbours in the direction that has least: none along a plain edge. */
  float grip() {
    float across = 0;
    float down = 0;
    float falling = 0;
    float rising = 0;
    for (int y = 0; y < SIDE - 1; y++) {
      for (int at = y * SIDE; at < (y + 1) * SIDE - 1; at++) {
        across += Math.abs(levels[at] - levels[at + 1]);
        down += Math.abs(levels[at] - levels[at + SIDE]);
        falling += Math.abs(levels[at] - levels[at + SIDE + 1]);
        rising += Math.abs(levels[at + 1] - levels[at + SIDE]);
      }
    }
    return Math.min(Math.min(across, down), Math.min(falling, rising)) / ((SIDE - 1) * (SIDE - 1));
  }

  /** Finds the best match in a plane, within a radius of where it is expected. */
  void search(float[] plane, int x, int y, int radius) {
    cost = NO_MATCH;
    error = NO_MATCH;
    consider(plane, x, y);
    Rect seen = scene.seen();
    int right = Math.min(x + radius, (int) seen.right - SIDE);
    int bottom = Math.min(y + radius, (int) seen.bottom - SIDE);
    for (int row = Math.max(y - radius, (int) seen.top); row <= bottom; row++) {
      for (int column = Math.max(x - radius, (int) seen.left); column <= right; column++) {
        weigh(plane, column, row, DETOUR * (Math.abs(column - x) + Math.abs(row - y)));
      }
    }
  }

  /** Lets one more place compete with the last search's best. */
  void consider(float[] plane, int x, int y) {
    if (fits(x, y)) {
      weigh(plane, x, y, 0);
    }
  }

  private void weigh(float[] plane, int x, int y, float handicap) {
    float here = errorInside(plane, x, y, cost - handicap);
    if (here + handicap < cost) {
      cost = here + handicap;
      error = here;
      foundX = x;
      foundY = y;
    }
  }

  /** The fraction of a pixel by which the match lies beyond the one found, along a unit step. */
  double fraction(float[] plane, int stepX, int stepY) {
    float before = errorAt(plane, foundX - stepX, foundY - stepY);
    float after = errorAt(plane, foundX + stepX, foundY + stepY);
    float rise = Math.max(before, after) - error;
    return before == NO_MATCH || after == NO_MATCH || rise <= 0
        ? 0
        : Math.clamp((before - after) / (2 * rise), -0.5, 0.5);
  }

  private float errorAt(float[] plane, int x, int y) {
    return fits(x, y) ? errorInside(plane, x, y, NO_MATCH) : NO_MATCH;
  }

  /** Gives up once the mean error must pass a limit. */
  private float errorInside(float[] plane, int x, int y, float limit) {
    float sum = 0;
    float most = limit * AREA;
    for (int i = 0, at = y * width + x; i < AREA; i += SIDE, at += width) {
      sum +=
          Math.abs(plane[at] - levels[i])
              + Math.abs(plane[at + 1] - levels[i + 1])
              + Math.abs(plane[at + 2] - levels[i + 2])
              + Math.abs(plane[at + 3] - levels[i + 3])
              + Math.abs(plane[at + 4] - levels[i + 4])
              + Math.abs(plane[at + 5] - levels[i + 5]);
      if (sum > most) {
        return NO_MATCH;
      }
    }
    return sum / AREA;
  }
}
