package dev.saccade.motion.internal.tamper;

import dev.saccade.encoder.Picture;

/** Tells a covered lens: nearly all of the picture's detail goes at once, and stays away. */
final class CoverWatch {
  private static final int ACROSS = 48;
  private static final int DOWN = 27;

  /**
   * Each sample is the sum of a square of this side, which takes out the noise of a dark picture.
   */
  private static final int SIDE = 4;

  private static final int AREA = SIDE * SIDE;
  private static final long LOOK_NANOS = 200_000_000;
  private static final long PERSIST_NANOS = 2_000_000_000L;

  /** The usual detail follows over so many looks, so dusk and fog take it along. */
  private static final int USUAL_LOOKS = 50;

  /** Neighbours differ when they are this many levels, and this part of their own level, apart. */
  private static final int MIN_LEVELS = 4;

  private static final int LEVEL_PARTS = 12;
  private static final int BLACK = 16;

  /** The shares of the usual detail at which the lens counts as covered, and as clear again. */
  private static final double COVERED = 0.12;

  private static final double CLEAR = 0.3;

  /** A view with less detail than this has none to lose. */
  private static final double MIN_DETAIL = 0.02 * ACROSS * DOWN;

  private static final int PAINTED = -1;

  private final int[] above = new int[ACROSS];
  private long nextLook = Long.MIN_VALUE;
  private long settledAt;
  private double usual;
  private boolean covered;

  /** True when the lens has become covered, or clear. */
  boolean changes(Picture picture, long time) {
    if (time < nextLook || Math.min(picture.width(), picture.height()) < SIDE) {
      return false;
    }
    nextLook = time + LOOK_NANOS;
    int detail = detailOf(picture);
    boolean blank = usual >= MIN_DETAIL && detail < (covered ? CLEAR : COVERED) * usual;
    if (!blank && !covered) {
      usual += (detail - usual) / (usual == 0 ? 1 : USUAL_LOOKS);
    }
    settledAt = blank == covered ? time : settledAt;
    if (time - settledAt < PERSIST_NANOS) {
      return false;
    }
    covered = blank;
    settledAt = time;
    return true;
  }

  boolean covered() {
    return covered;
  }

  private int detailOf(Picture picture) {
    int edges = 0;
    for (int row = 0; row < DOWN; row++) {
      int left = PAINTED;
      for (int column = 0; column < ACROSS; column++) {
        int here =
            sumAt(
                picture.y(),
                column * (picture.width() - SIDE) / (ACROSS - 1),
                row * (picture.height() - SIDE) / (DOWN - 1));
        edges += differ(here, left) || (row > 0 && differ(here, above[column])) ? 1 : 0;
        left = here;
        above[column] = here;
      }
    }
    return edges;
  }

  private static boolean differ(int a, int b) {
    int level = Math.max(0, Math.max(a, b) - BLACK * AREA);
    return a != PAINTED
        && b != PAINTED
        && Math.abs(a - b) > MIN_LEVELS * AREA + level / LEVEL_PARTS;
  }

  /** A square with a line of pure black touches a privacy mask, whose edges are no detail. */
  private static int sumAt(Picture.Plane luma, int x, int y) {
    int sum = 0;
    int black = 0;
    for (int row = 0; row < SIDE; row++) {
      int start = luma.offset() + (y + row) * luma.stride() + x;
      for (int at = start; at < start + SIDE; at++) {
        int level = luma.data()[at] & 255;
        sum += level;
        black += level == 0 || level == BLACK ? 1 : 0;
      }
    }
    return black >= SIDE ? PAINTED : sum;
  }
}
