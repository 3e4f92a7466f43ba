package dev.saccade.motion.internal.detection.scene;

/** Finds the camera's jump to the nearest pixel, on a sparse lattice of the background. */
final class ShiftSearch {
  private static final int ACROSS = 20;
  private static final int DOWN = 15;
  private static final int RADIUS = 6;

  /** No sample counts for more, so that an object cannot outweigh the rest. */
  private static final float MAX_ERROR = 16;

  /** A jump must leave less than this share of the error that staying leaves. */
  private static final float BETTER = 0.9f;

  private final int width;
  private final int height;
  private final int[] columns = new int[ACROSS * DOWN];
  private final int[] rows = new int[ACROSS * DOWN];
  private final float[] levels = new float[ACROSS * DOWN];
  private float least;
  private int bestX;
  private int bestY;

  ShiftSearch(Raster raster) {
    width = raster.width();
    height = raster.height();
  }

  /** Moves the warp by the best jump near none, or near a guess; false if none is best. */
  boolean jump(
      Warp warp, float[] thumbnail, float[] background, double gain, int guessX, int guessY) {
    for (int i = 0; i < levels.length; i++) {
      int x = (2 * (i % ACROSS) + 1) * width / (2 * ACROSS);
      // Each column is staggered, or thin level lines could slip between the rows.
      int y = (4 * (i / ACROSS) + i % 4) * height / (4 * DOWN);
      columns[i] = (int) Math.rint(x + warp.offsetX(x, y));
      rows[i] = (int) Math.rint(y + warp.offsetY(x, y));
      levels[i] =
          (float) (Background.BLACK + gain * (background[y * width + x] - Background.BLACK));
    }
    bestX = 0;
    bestY = 0;
    least = BETTER * meanError(thumbnail, 0, 0, MAX_ERROR);
    searchAround(thumbnail, guessX, guessY);
    if (Math.max(Math.abs(guessX), Math.abs(guessY)) > RADIUS / 2) {
      searchAround(thumbnail, 0, 0);
    }
    warp.alongX[0] += bestX;
    warp.alongY[0] += bestY;
    return bestX != 0 || bestY != 0;
  }

  private void searchAround(float[] thumbnail, int centreX, int centreY) {
    tryShift(thumbnail, centreX, centreY);
    for (int y = centreY - RADIUS; y <= centreY + RADIUS; y++) {
      for (int x = centreX - RADIUS; x <= centreX + RADIUS; x++) {
        tryShift(thumbnail, x, y);
      }
    }
  }

  private void tryShift(float[] thumbnail, int x, int y) {
    float error = meanError(thumbnail, x, y, least);
    if (error < least) {
      least = error;
      bestX = x;
      bestY = y;
    }
  }

  /** Gives up, with the greatest error, once the mean cannot stay under {@code limit}. */
  private float meanError(float[] thumbnail, int shiftX, int shiftY, float limit) {
    float sum = 0;
    float most = limit * levels.length;
    int count = 0;
    for (int i = 0; i < levels.length; i++) {
      int x = columns[i] + shiftX;
      int y = rows[i] + shiftY;
      if (x >= 0 && x < width && y >= 0 && y < height) {
        sum += Math.min(Math.abs(thumbnail[y * width + x] - levels[i]), MAX_ERROR);
        count++;
        if (sum > most) {
          return MAX_ERROR;
        }
      }
    }
    return 2 * count < levels.length ? MAX_ERROR : sum / count;
  }
}
