package dev.saccade.motion.internal.detection.scene;

import java.util.Arrays;

/** Where each point of the background lies in the newest thumbnail, as a smooth offset. */
public final class Warp {
  /** 1, x, y, xx, xy, yy, yyy: enough for any rotation, and for a rolling shutter's wobble. */
  static final int TERMS = 7;

  private static final double NEGLIGIBLE_PX = 0.05;

  final double[] alongX = new double[TERMS];
  final double[] alongY = new double[TERMS];

  private final int width;
  private final int height;
  private final double[] terms = new double[TERMS];

  Warp(Raster raster) {
    width = raster.width();
    height = raster.height();
  }

  void clear() {
    Arrays.fill(alongX, 0);
    Arrays.fill(alongY, 0);
  }

  /** The terms at a point, in an array that is reused. */
  double[] termsAt(double x, double y) {
    double across = 2 * x / width - 1;
    double down = 2 * y / height - 1;
    terms[0] = 1;
    terms[1] = across;
    terms[2] = down;
    terms[3] = across * across;
    terms[4] = across * down;
    terms[5] = down * down;
    terms[6] = down * down * down;
    return terms;
  }

  /** How far to the right a point of the background appears. */
  public double offsetX(double x, double y) {
    return dot(alongX, termsAt(x, y));
  }

  /** How far down a point of the background appears. */
  public double offsetY(double x, double y) {
    return dot(alongY, termsAt(x, y));
  }

  static double dot(double[] weights, double[] terms) {
    double sum = 0;
    for (int term = 0; term < TERMS; term++) {
      sum += weights[term] * terms[term];
    }
    return sum;
  }

  /** A bound on the offset anywhere. */
  double reach() {
    double x = 0;
    double y = 0;
    for (int term = 0; term < TERMS; term++) {
      x += Math.abs(alongX[term]);
      y += Math.abs(alongY[term]);
    }
    return Math.max(x, y);
  }

  /** Sets {@code seen} to whole pixels of the background that the thumbnail shows. */
  void bound(Rect seen) {
    seen.set(0, 0, width, height);
    for (int half = 0; half <= 2; half++) {
      double x = half * width / 2.0;
      double y = half * height / 2.0;
      seen.set(
          Math.max(seen.left, Math.rint(-offsetX(0, y))),
          Math.max(seen.top, Math.rint(-offsetY(x, 0))),
          Math.min(seen.right, Math.rint(width - offsetX(width, y))),
          Math.min(seen.bottom, Math.rint(height - offsetY(x, height))));
    }
  }

  /** Lays a thumbnail over the background. */
  void pull(float[] thumbnail, float[] view) {
    if (reach() < NEGLIGIBLE_PX) {
      System.arraycopy(thumbnail, 0, view, 0, view.length);
      return;
    }
    for (int y = 0; y < height; y++) {
      pullRow(thumbnail, view, y);
    }
  }

  /** Along a row the offset is a parabola, which two running sums trace. */
  private void pullRow(float[] from, float[] to, int row) {
    float x = (float) offsetX(0, row);
    float y = (float) offsetY(0, row) + row;
    float stepX = (float) offsetX(1, row) + 1 - x;
    float stepY = (float) offsetY(1, row) + row - y;
    float bendX = (float) (8 * alongX[3] / width / width);
    float bendY = (float) (8 * alongY[3] / width / width);
    float maxX = width - 1.001f;
    float maxY = height - 1.001f;
    for (int at = row * width, end = at + width; at < end; at++) {
      float insideX = x < 0 ? 0 : x > maxX ? maxX : x;
      float insideY = y < 0 ? 0 : y > maxY ? maxY : y;
      int column = (int) insideX;
      int line = (int) insideY;
      int i = line * width + column;
      float share = insideX - column;
      float upper = from[i] + share * (from[i + 1] - from[i]);
      float lower = from[i + width] + share * (from[i + width + 1] - from[i + width]);
      to[at] = upper + (insideY - line) * (lower - upper);
      x += stepX;
      y += stepY;
      stepX += bendX;
      stepY += bendY;
    }
  }

  /** For each pixel of the thumbnail, the background's nearest; -1 where it has none. */
  void invert(int[] sources) {
    for (int at = 0; at < sources.length; at++) {
      int column = at % width;
      int row = at / width;
      double[] here = termsAt(column - alongX[0], row - alongY[0]);
      int x = (int) Math.rint(column - dot(alongX, here));
      int y = (int) Math.rint(row - dot(alongY, here));
      sources[at] = x < 0 || x >= width || y < 0 || y >= height ? -1 : y * width + x;
    }
  }
}
