package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.VideoFormat;

/**
 * The pinhole camera: finds where each pixel's ray meets the scene. The projection is exact at a
 * grid of knots, each row of them with its own rotation, and straight between them.
 */
final class Projector {
  private static final int KNOT_COLUMNS = 32;
  private static final int KNOT_ROWS = 8;

  /** Keeps a ray that points away from the scene from dividing by zero. */
  private static final double MIN_DEPTH = 0.05;

  /** Keeps coordinates, and their differences, within 16.16 fixed point. */
  private static final double MAX_COORDINATE = 16_000;

  private final VideoFormat format;
  private final VideoFormat sceneFormat;
  private final CameraPath path;
  private final double focalPx;
  private final double sceneFocalPx;
  private final double readoutSeconds;
  private final boolean mirrored;
  private final Resampler[] planes;
  private final double[] rotation = new double[9];
  private final byte[] row;

  /** Each holds x and y for each knot in turn. */
  private final int[] above;

  private final int[] below;
  private final int[] knots;

  Projector(
      VideoFormat format, SimSettings settings, double focalPx, CameraPath path, Scene scene) {
    this.format = format;
    this.sceneFormat = scene.format();
    this.path = path;
    this.focalPx = focalPx;
    this.sceneFocalPx = focalPx * scene.scale();
    this.readoutSeconds = settings.readoutMs() / 1e3;
    this.mirrored = settings.mirrored();
    int width = sceneFormat.width();
    int height = sceneFormat.height();
    // Colour is smooth enough to bear a larger error.
    planes =
        new Resampler[] {
          new Resampler(0, width, height, Resampler.ONE / 5),
          new Resampler(width * height, width / 2, height / 2, Resampler.ONE / 2),
          new Resampler(width * height / 4 * 5, width / 2, height / 2, Resampler.ONE / 2)
        };
    row = new byte[format.width() + 8];
    above = new int[2 * (format.width() / KNOT_COLUMNS + 2)];
    below = new int[above.length];
    knots = new int[above.length];
  }

  /** Fills {@code frame} with what the camera sees when its centre row is exposed. */
  void project(byte[] scene, double seconds, byte[] frame) {
    int width = format.width();
    int luma = width * format.height();
    for (int y = 0; y < format.height(); y++) {
      placeKnots(y, 1, seconds);
      drawRow(planes[0], scene, frame, y * width, width);
    }
    for (int y = 0; y < format.height() / 2; y++) {
      placeKnots(y, 2, seconds);
      drawRow(planes[1], scene, frame, luma + y * width / 2, width / 2);
      drawRow(planes[2], scene, frame, luma + luma / 4 + y * width / 2, width / 2);
    }
  }

  /** Works in the samples of a plane that is {@code shrink} times smaller than the luma. */
  private void placeKnots(int y, int shrink, double seconds) {
    if (y == 0) {
      projectKnots(0, shrink, seconds, below);
    }
    int step = y % KNOT_ROWS;
    if (step == 0) {
      System.arraycopy(below, 0, above, 0, above.length);
      projectKnots(y + KNOT_ROWS, shrink, seconds, below);
    }
    for (int i = 0; i < knots.length; i++) {
      knots[i] = above[i] + (below[i] - above[i]) / KNOT_ROWS * step;
    }
  }

  private void projectKnots(int y, int shrink, double seconds, int[] target) {
    int width = format.width() / shrink;
    int height = format.height() / shrink;
    double[] r = rotation;
    path.rotation(seconds + readoutSeconds * ((y + 0.5) / height - 0.5), r);
    double rayY = (y - (height - 1) / 2.0) * shrink / focalPx;
    double centreX = (sceneFormat.width() / (double) shrink - 1) / 2;
    double centreY = (sceneFormat.height() / (double) shrink - 1) / 2;
    for (int knot = 0; knot <= Math.ceilDiv(width, KNOT_COLUMNS); knot++) {
      double rayX = (knot * KNOT_COLUMNS - (width - 1) / 2.0) * shrink / focalPx;
      double reach = sceneFocalPx / shrink / Math.max(r[6] * rayX + r[7] * rayY + r[8], MIN_DEPTH);
      target[2 * knot] = fixed(centreX + (r[0] * rayX + r[1] * rayY + r[2]) * reach);
      target[2 * knot + 1] = fixed(centreY + (r[3] * rayX + r[4] * rayY + r[5]) * reach);
    }
  }

  private static int fixed(double coordinate) {
    return (int) (Math.clamp(coordinate, -MAX_COORDINATE, MAX_COORDINATE) * Resampler.ONE);
  }

  private void drawRow(Resampler plane, byte[] scene, byte[] frame, int start, int width) {
    for (int x = 0, knot = 0; x < width; x += KNOT_COLUMNS, knot += 2) {
      int dx = (knots[knot + 2] - knots[knot]) / KNOT_COLUMNS;
      int dy = (knots[knot + 3] - knots[knot + 1]) / KNOT_COLUMNS;
      plane.line(
          scene, knots[knot], knots[knot + 1], dx, dy, row, x, Math.min(KNOT_COLUMNS, width - x));
    }
    if (mirrored) {
      for (int x = 0; x < width; x++) {
        frame[start + x] = row[width - 1 - x];
      }
    } else {
      System.arraycopy(row, 0, frame, start, width);
    }
  }
}
