package dev.saccade.motion.internal.flow;

/**
 * Compares one block of a source picture with its reference at any sub-pixel place, blind to a
 * change of light. Energies are mean squares, in grey levels.
 */
public final class BlockMatch {
  private static final int SIDE = Grid.BLOCK;
  private static final int PIXELS = SIDE * SIDE;
  private static final int PHASE_BITS = 5;
  private static final int PHASES = 1 << PHASE_BITS;

  /** A change of contrast beyond this factor, between two frames, is not taken for light. */
  private static final double MAX_GAIN = 2.5;

  private final Grid grid;
  private final int[] block = new int[PIXELS];
  private final int[] slopeX = new int[PIXELS];
  private final int[] slopeY = new int[PIXELS];
  private byte[] picture = new byte[0];
  private byte[] reference = new byte[0];

  private int left;
  private int top;
  private double mean;
  private double variance;
  private double meanSlopeX;
  private double meanSlopeY;
  private double slopeXx;
  private double slopeXy;
  private double slopeYy;
  private double blockByX;
  private double blockByY;
  private double stepX;
  private double stepY;

  public BlockMatch(Grid grid) {
    this.grid = grid;
  }

  public void setPictures(byte[] picture, byte[] reference) {
    this.picture = picture;
    this.reference = reference;
  }

  /** A quick measure of how well a macroblock that is not at the edge can show motion both ways. */
  int texture(int column, int row) {
    int width = grid.width();
    int across = 0;
    int down = 0;
    for (int y = 1; y < SIDE - 2; y += 3) {
      int start = (row * SIDE + y) * width + column * SIDE;
      for (int at = start + 1; at < start + SIDE - 2; at += 3) {
        across += Math.abs((picture[at + 2] & 255) - (picture[at] & 255));
        down += Math.abs((picture[at + 2 * width] & 255) - (picture[at] & 255));
      }
    }
    return Math.min(across, down);
  }

  /** Takes a macroblock, moved inward where it touches the edge; false if the picture is tiny. */
  public boolean load(int column, int row) {
    int width = grid.width();
    left = Math.min(Math.max(column * SIDE, 1), width - SIDE - 1);
    top = Math.min(Math.max(row * SIDE, 1), grid.height() - SIDE - 1);
    if (left < 1 || top < 1) {
      return false;
    }
    for (int y = 0; y < SIDE; y++) {
      int at = (top + y) * width + left;
      for (int i = y * SIDE; i < (y + 1) * SIDE; i++, at++) {
        block[i] = picture[at] & 255;
        slopeX[i] = (picture[at + 1] & 255) - (picture[at - 1] & 255);
        slopeY[i] = (picture[at + width] & 255) - (picture[at - width] & 255);
      }
    }
    // The slopes span two pixels.
    mean = average(block);
    meanSlopeX = average(slopeX) / 2;
    meanSlopeY = average(slopeY) / 2;
    variance = average(block, block) - mean * mean;
    slopeXx = average(slopeX, slopeX) / 4 - meanSlopeX * meanSlopeX;
    slopeXy = average(slopeX, slopeY) / 4 - meanSlopeX * meanSlopeY;
    slopeYy = average(slopeY, slopeY) / 4 - meanSlopeY * meanSlopeY;
    blockByX = average(block, slopeX) / 2 - mean * meanSlopeX;
    blockByY = average(block, slopeY) / 2 - mean * meanSlopeY;
    return true;
  }

  public double variance() {
    return variance;
  }

  /** The slopes' energy along the direction in which the block shows motion least. */
  double weakestSlopeEnergy() {
    double half = (slopeXx - slopeYy) / 2;
    return (slopeXx + slopeYy) / 2 - Math.sqrt(half * half + slopeXy * slopeXy);
  }

  /**
   * The energy left when the reference, at a vector in pixels, is given the best gain and offset;
   * NaN outside the picture. It also finds the Lucas-Kanade step toward a better vector.
   */
  public double compare(double vectorX, double vectorY) {
    int phasedX = (int) Math.round((left + vectorX) * PHASES);
    int phasedY = (int) Math.round((top + vectorY) * PHASES);
    int x0 = phasedX >> PHASE_BITS;
    int y0 = phasedY >> PHASE_BITS;
    int width = grid.width();
    if (x0 < 0 || y0 < 0 || x0 + SIDE >= width || y0 + SIDE >= grid.height()) {
      return Double.NaN;
    }
    int right = phasedX & (PHASES - 1);
    int down = phasedY & (PHASES - 1);
    int sum = 0;
    int squares = 0;
    int byBlock = 0;
    int byX = 0;
    int byY = 0;
    for (int y = 0; y < SIDE; y++) {
      int at = (y0 + y) * width + x0;
      int here = between(at, width, down);
      for (int i = y * SIDE; i < (y + 1) * SIDE; i++) {
        int next = between(++at, width, down);
        int value =
            (here * PHASES + (next - here) * right + PHASES * PHASES / 2) >> (2 * PHASE_BITS);
        here = next;
        sum += value;
        squares += value * value;
        byBlock += value * block[i];
        byX += value * slopeX[i];
        byY += value * slopeY[i];
      }
    }
    double otherMean = (double) sum / PIXELS;
    double otherVariance = Math.max((double) squares / PIXELS - otherMean * otherMean, 1e-3);
    double covariance = (double) byBlock / PIXELS - mean * otherMean;
    double gain = Math.clamp(covariance / otherVariance, 1 / MAX_GAIN, MAX_GAIN);
    double errorX = blockByX - gain * (byX / 2.0 / PIXELS - otherMean * meanSlopeX);
    double errorY = blockByY - gain * (byY / 2.0 / PIXELS - otherMean * meanSlopeY);
    double determinant = Math.max(slopeXx * slopeYy - slopeXy * slopeXy, 1e-3);
    stepX = (slopeYy * errorX - slopeXy * errorY) / determinant;
    stepY = (slopeXx * errorY - slopeXy * errorX) / determinant;
    return variance - 2 * gain * covariance + gain * gain * otherVariance;
  }

  private int between(int at, int width, int down) {
    int upper = reference[at] & 255;
    return upper * PHASES + ((reference[at + width] & 255) - upper) * down;
  }

  double stepX() {
    return stepX;
  }

  double stepY() {
    return stepY;
  }

  private static double average(int[] values) {
    int sum = 0;
    for (int value : values) {
      sum += value;
    }
    return (double) sum / PIXELS;
  }

  private static double average(int[] a, int[] b) {
    int sum = 0;
    for (int i = 0; i < PIXELS; i++) {
      sum += a[i] * b[i];
    }
    return (double) sum / PIXELS;
  }
}
