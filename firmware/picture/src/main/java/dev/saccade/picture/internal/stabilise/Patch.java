package dev.saccade.picture.internal.stabilise;

import dev.saccade.motion.internal.view.Mesh;

/**
 * A square of a thumbnail, kept so that it can be found in later ones to a fraction of a sample,
 * whatever the light. Its places are its top left corner's, with a {@link Mesh}'s fractional bits.
 */
final class Patch {
  static final int SIDE = 14;

  /** How far {@link #search} looks to each side, and {@link #settle} may then go, in samples. */
  static final int SEARCH = 6;

  static final int SETTLE = 3;

  private static final int AREA = SIDE * SIDE;
  private static final int ONE = 1 << Mesh.BITS;
  private static final int MAX_STEPS = 4;
  private static final int MAX_STEP = 3 * ONE / 2;
  private static final int SETTLED = ONE / 6;
  private static final int MIN_SLOPE_ENERGY = 3 * AREA;

  /** A match explains this many tenths of the patch's variance. */
  private static final int MIN_TENTHS = 7;

  /**
   * Along an edge nothing holds a patch; this share of its slopes' energy keeps it from sliding.
   */
  private static final int DAMPING = 64;

  private final int[] samples = new int[AREA];

  /** Differences over two samples. */
  private final int[] slopesX = new int[AREA];

  private final int[] slopesY = new int[AREA];
  private long sum;
  private long sumX;
  private long sumY;

  // Sums of products, with the means taken out.
  private long variance;
  private long byX;
  private long byY;
  private long xx;
  private long xy;
  private long yy;

  private int x;
  private int y;
  private int stepX;
  private int stepY;

  /** A quick measure of how well a square would show motion, best both ways. */
  static int texture(Thumbnail picture, int left, int top) {
    byte[] luma = picture.samples;
    int across = 0;
    int down = 0;
    for (int row = 0; row < SIDE - 2; row += 3) {
      int start = (top + row) * picture.width + left;
      for (int at = start; at < start + SIDE - 2; at += 3) {
        across += Math.abs((luma[at + 3] & 255) - (luma[at] & 255));
        down += Math.abs((luma[at + 3 * picture.width] & 255) - (luma[at] & 255));
      }
    }
    return Math.min(across, down) + Math.max(across, down) / 4;
  }

  /** Whether a square lies a sample inside the picture. */
  static boolean fits(Thumbnail picture, int left, int top) {
    return left > 0 && top > 0 && left + SIDE < picture.width && top + SIDE < picture.height;
  }

  /** Takes a square that fits; false if it holds nothing but noise. */
  boolean take(Thumbnail picture, int left, int top) {
    byte[] luma = picture.samples;
    int width = picture.width;
    for (int row = 0; row < SIDE; row++) {
      int at = (top + row) * width + left;
      for (int i = row * SIDE; i < (row + 1) * SIDE; i++, at++) {
        samples[i] = luma[at] & 255;
        slopesX[i] = (luma[at + 1] & 255) - (luma[at - 1] & 255);
        slopesY[i] = (luma[at + width] & 255) - (luma[at - width] & 255);
      }
    }
    sumUp();
    x = left * ONE;
    y = top * ONE;
    // The slopes of noise alone have four times its variance.
    return xx + yy >= MIN_SLOPE_ENERGY && xx + yy < 3 * variance;
  }

  private void sumUp() {
    int levels = 0;
    int across = 0;
    int down = 0;
    int squares = 0;
    int levelsByX = 0;
    int levelsByY = 0;
    int acrossSquares = 0;
    int acrossByDown = 0;
    int downSquares = 0;
    for (int i = 0; i < AREA; i++) {
      int level = samples[i];
      int slopeX = slopesX[i];
      int slopeY = slopesY[i];
      levels += level;
      across += slopeX;
      down += slopeY;
      squares += level * level;
      levelsByX += level * slopeX;
      levelsByY += level * slopeY;
      acrossSquares += slopeX * slopeX;
      acrossByDown += slopeX * slopeY;
      downSquares += slopeY * slopeY;
    }
    sum = levels;
    sumX = across;
    sumY = down;
    variance = squares - sum * sum / AREA;
    byX = levelsByX - sum * sumX / AREA;
    byY = levelsByY - sum * sumY / AREA;
    xx = acrossSquares - sumX * sumX / AREA;
    xy = acrossByDown - sumX * sumY / AREA;
    yy = downSquares - sumY * sumY / AREA;
  }

  /** Tries every other place around one, and settles from the best. */
  boolean search(Thumbnail picture, int aroundX, int aroundY) {
    int bestX = aroundX;
    int bestY = aroundY;
    int least = Integer.MAX_VALUE;
    for (int down = -SEARCH; down <= SEARCH; down += 2) {
      for (int across = -SEARCH; across <= SEARCH; across += 2) {
        int left = (aroundX >> Mesh.BITS) + across;
        int top = (aroundY >> Mesh.BITS) + down;
        int cost = fits(picture, left, top) ? difference(picture, left, top, least) : least;
        if (cost < least) {
          least = cost;
          bestX = left * ONE;
          bestY = top * ONE;
        }
      }
    }
    return settle(picture, bestX, bestY);
  }

  private int difference(Thumbnail picture, int left, int top, int enough) {
    int total = 0;
    for (int row = 0; row < SIDE && total < enough; row += 2) {
      int at = (top + row) * picture.width + left;
      for (int i = 0; i < SIDE; i += 2) {
        total += Math.abs((picture.samples[at + i] & 255) - samples[row * SIDE + i]);
      }
    }
    return total;
  }

  /** Takes Lucas-Kanade steps from a place; true if they end on a match. */
  boolean settle(Thumbnail picture, int fromX, int fromY) {
    int atX = fromX;
    int atY = fromY;
    for (int step = 0; step < MAX_STEPS; step++) {
      if (!fits(picture, atX >> Mesh.BITS, atY >> Mesh.BITS)
          || Math.max(Math.abs(atX - fromX), Math.abs(atY - fromY)) > SETTLE * ONE) {
        return false;
      }
      boolean alike = compare(picture, atX, atY);
      atX += stepX;
      atY += stepY;
      if (Math.max(Math.abs(stepX), Math.abs(stepY)) < SETTLED) {
        x = alike ? atX : x;
        y = alike ? atY : y;
        return alike;
      }
    }
    return false;
  }

  private boolean compare(Thumbnail picture, int atX, int atY) {
    byte[] luma = picture.samples;
    int width = picture.width;
    int right = atX & (ONE - 1);
    int down = atY & (ONE - 1);
    int levels = 0;
    int squares = 0;
    int bySamples = 0;
    int bySlopesX = 0;
    int bySlopesY = 0;
    for (int row = 0; row < SIDE; row++) {
      int at = ((atY >> Mesh.BITS) + row) * width + (atX >> Mesh.BITS);
      int here = between(luma[at] & 255, luma[at + width] & 255, down);
      for (int i = row * SIDE; i < (row + 1) * SIDE; i++) {
        at++;
        int next = between(luma[at] & 255, luma[at + width] & 255, down);
        int level = (between(here, next, right) + ONE * ONE / 2) >> (2 * Mesh.BITS);
        here = next;
        levels += level;
        squares += level * level;
        bySamples += level * samples[i];
        bySlopesX += level * slopesX[i];
        bySlopesY += level * slopesY[i];
      }
    }
    long otherVariance = Math.max(1, squares - (long) levels * levels / AREA);
    long covariance = bySamples - levels * sum / AREA;
    long gain = Math.clamp(covariance * ONE / otherVariance, ONE / 3, 3 * ONE);
    long errorX = byX * ONE - gain * (bySlopesX - levels * sumX / AREA);
    long errorY = byY * ONE - gain * (bySlopesY - levels * sumY / AREA);
    long firmX = xx + (xx + yy) / DAMPING + 1;
    long firmY = yy + (xx + yy) / DAMPING + 1;
    long determinant = Math.max(1, (firmX * firmY - xy * xy) / 2);
    stepX = Math.clamp((firmY * errorX - xy * errorY) / determinant, -MAX_STEP, MAX_STEP);
    stepY = Math.clamp((firmX * errorY - xy * errorX) / determinant, -MAX_STEP, MAX_STEP);
    return covariance > 0 && 10 * covariance * covariance > MIN_TENTHS * variance * otherVariance;
  }

  private static int between(int from, int to, int share) {
    return from * ONE + (to - from) * share;
  }

  /**
   * Where its detail lies, from its corner, across (axis 0) or down. When the picture is sheared or
   * turned, the patch moves as this point does.
   */
  int centre(int axis) {
    long moment = 0;
    long total = 1;
    for (int row = 0, i = 0; row < SIDE; row++) {
      for (int column = 0; column < SIDE; column++, i++) {
        long energy = (long) slopesX[i] * slopesX[i] + (long) slopesY[i] * slopesY[i];
        moment += energy * (axis == 0 ? column : row);
        total += energy;
      }
    }
    return (int) (moment * ONE / total) + ONE / 2;
  }

  /** Where it was taken, or last found. */
  int x() {
    return x;
  }

  int y() {
    return y;
  }

  /** Sets how firmly the patch is held across, aslant and down: an edge holds it one way only. */
  void firmness(PoseFit.Point point) {
    long whole = xx + yy + 4 * MIN_SLOPE_ENERGY;
    point.xx = xx * PoseFit.UNIT / whole;
    point.xy = xy * PoseFit.UNIT / whole;
    point.yy = yy * PoseFit.UNIT / whole;
  }
}
