package dev.saccade.picture.internal.denoise;

import static dev.saccade.picture.internal.denoise.DenoiseKernels.BLOCK;
import static dev.saccade.picture.internal.denoise.DenoiseKernels.EIGHTHS;

import dev.saccade.picture.internal.Plane;

/** Finds where one luma block was in the picture before: from some guesses, and then downhill. */
final class BlockSearch {
  private static final int MOST_STEPS = 16;
  private static final int OUTSIDE = 1 << 20;

  private final Plane luma;
  private DenoiseKernels kernels = new ScalarDenoise();
  private byte[] now = {};
  private byte[] past = {};
  private int left;
  private int top;
  private int doubt;
  private int best;
  private int bestX;
  private int bestY;

  /** The result, in eighths of a pixel. */
  int vectorX;

  int vectorY;

  BlockSearch(Plane luma) {
    this.luma = luma;
  }

  /** {@code doubt} is how far noise alone may move a SAD: less is no reason to move a vector. */
  void beginFrame(DenoiseKernels kernels, byte[] now, byte[] past, int doubt) {
    this.kernels = kernels;
    this.now = now;
    this.past = past;
    this.doubt = doubt;
  }

  /** Starts on the block at this corner, with the guess that it stands still. */
  void begin(int left, int top) {
    this.left = left;
    this.top = top;
    bestX = 0;
    bestY = 0;
    best = sad(0, 0);
  }

  void guess(int eighthsX, int eighthsY) {
    int x = Math.floorDiv(eighthsX + EIGHTHS / 2, EIGHTHS);
    int y = Math.floorDiv(eighthsY + EIGHTHS / 2, EIGHTHS);
    if ((x != bestX || y != bestY) && (x != 0 || y != 0)) {
      take(x, y, sad(x, y));
    }
  }

  private boolean take(int x, int y, int sad) {
    boolean better = sad + (bestX == 0 && bestY == 0 ? doubt : 0) < best;
    if (better) {
      best = sad;
      bestX = x;
      bestY = y;
    }
    return better;
  }

  void finish() {
    for (int step = 1; ; step++) {
      int x = bestX;
      int y = bestY;
      int west = sad(x - 1, y);
      int east = sad(x + 1, y);
      int north = sad(x, y - 1);
      int south = sad(x, y + 1);
      boolean moved =
          step < MOST_STEPS
              && (Math.min(west, east) <= Math.min(north, south)
                  ? take(west < east ? x - 1 : x + 1, y, Math.min(west, east))
                  : take(x, north < south ? y - 1 : y + 1, Math.min(north, south)));
      if (!moved) {
        vectorX = x * EIGHTHS + fraction(west, east);
        vectorY = y * EIGHTHS + fraction(north, south);
        return;
      }
    }
  }

  /** The lowest point of the parabola through the best SAD and its two neighbours. */
  private int fraction(int before, int after) {
    int curve = before + after - 2 * best;
    if (before == OUTSIDE || after == OUTSIDE || curve <= 0 || Math.abs(before - after) <= doubt) {
      return 0;
    }
    int eighths = Math.min((Math.abs(before - after) * EIGHTHS + curve) / (2 * curve), EIGHTHS / 2);
    return before < after ? -eighths : eighths;
  }

  private int sad(int x, int y) {
    boolean inside =
        left + x >= 0
            && top + y >= 0
            && left + x + BLOCK <= luma.width()
            && top + y + BLOCK <= luma.height();
    return inside
        ? kernels.sad(now, luma.at(left, top), past, luma.at(left + x, top + y), luma.width())
        : OUTSIDE;
  }
}
