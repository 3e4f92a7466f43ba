package dev.saccade.hal.sim;

import dev.saccade.config.SimSettings;
import dev.saccade.hal.VideoFormat;

/**
 * The pinhole camera: finds where each pixel's ray meets the scene. The exact projection is worked
 * out at knots along each row, with that row's own rotation, and is straight between them.
 */
final class Projector {
  private static final int KNOT_SPACING = 32;

  /** The rolling shutter's rotations are exact at the edges of this many bands of rows. */
  private static final int BANDS = 16;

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
  private final double[][] bands = new double[BANDS + 1][9];
  private final double[] rotation = new double[9];
  private final int[] knotsX;
  private final int[] knotsY;

  Projector(
      VideoFormat format, SimSettings settings, double focalPx, CameraPath path, Scene scene) {
    this.format = format;
    this.sceneFormat = scene.format();
    this.path = path;
    this.focalPx = focalPx;
    this.sceneFocalPx = focalPx * scene.scale();
    this.readoutSeconds = settings.readoutMs() / 1e3;
    this.mirrored = settings.mirrored();
    this.knotsX = new int[format.width() / KNOT_SPACING + 2];
    this.knotsY = new int[knotsX.length];
  }

  /** Fills {@code frame} with what the camera sees when its centre row is exposed. */
  void project(byte[] scene, double seconds, byte[] frame) {
    for (int band = 0; band <= BANDS; band++) {
      path.rotation(seconds + readoutSeconds * ((double) band / BANDS - 0.5), bands[band]);
    }
    int width = format.width();
    int luma = width * format.height();
    int sceneLuma = sceneFormat.width() * sceneFormat.height();
    for (int row = 0; row < format.height(); row++) {
      placeKnots(row, 1);
      drawRow(scene, 0, 1, frame, row * width);
    }
    for (int row = 0; row < format.height() / 2; row++) {
      placeKnots(row, 2);
      drawRow(scene, sceneLuma, 2, frame, luma + row * width / 2);
      drawRow(scene, sceneLuma + sceneLuma / 4, 2, frame, luma + luma / 4 + row * width / 2);
    }
  }

  /** Works in the samples of a plane that is {@code shrink} times smaller than the luma. */
  private void placeKnots(int row, int shrink) {
    int width = format.width() / shrink;
    int height = format.height() / shrink;
    double place = (row + 0.5) / height * BANDS;
    int band = (int) place;
    double[] r = rotation;
    for (int i = 0; i < r.length; i++) {
      r[i] = bands[band][i] + (bands[band + 1][i] - bands[band][i]) * (place - band);
    }
    double perSample = shrink / focalPx;
    double y = (row - (height - 1) / 2.0) * perSample;
    double centreX = (sceneFormat.width() / (double) shrink - 1) / 2;
    double centreY = (sceneFormat.height() / (double) shrink - 1) / 2;
    for (int knot = 0; knot <= Math.ceilDiv(width, KNOT_SPACING); knot++) {
      double x = (knot * KNOT_SPACING - (width - 1) / 2.0) * perSample;
      double reach = sceneFocalPx / shrink / Math.max(r[6] * x + r[7] * y + r[8], MIN_DEPTH);
      knotsX[knot] = fixed(centreX + (r[0] * x + r[1] * y + r[2]) * reach);
      knotsY[knot] = fixed(centreY + (r[3] * x + r[4] * y + r[5]) * reach);
    }
  }

  private static int fixed(double coordinate) {
    return (int) (Math.clamp(coordinate, -MAX_COORDINATE, MAX_COORDINATE) * Resampler.ONE);
  }

  private void drawRow(byte[] scene, int plane, int shrink, byte[] frame, int start) {
    int width = format.width() / shrink;
    int sceneWidth = sceneFormat.width() / shrink;
    int sceneHeight = sceneFormat.height() / shrink;
    for (int x = 0, knot = 0; x < width; x += KNOT_SPACING, knot++) {
      Resampler.line(
          scene,
          plane,
          sceneWidth,
          sceneHeight,
          knotsX[knot],
          knotsY[knot],
          (knotsX[knot + 1] - knotsX[knot]) / KNOT_SPACING,
          (knotsY[knot + 1] - knotsY[knot]) / KNOT_SPACING,
          frame,
          start + x,
          Math.min(KNOT_SPACING, width - x));
    }
    for (int left = start, right = start + width - 1; mirrored && left < right; left++, right--) {
      byte swapped = frame[left];
      frame[left] = frame[right];
      frame[right] = swapped;
    }
  }
}
