package dev.saccade.hal.sim;

/** Roughens a drawing's luma, so that flat paint has something to track. */
final class Grain {
  private static final int SIDE = 256;
  private static final int BLACK = 16;
  private static final int WHITE = 235;

  private final float[] knots = new float[SIDE * SIDE];
  private final float[] strengthByLevel = new float[256];
  private final int width;
  private final Octave fine;
  private final Octave coarse;

  private Grain(int width, long seed) {
    this.width = width;
    for (int row = 0; row < SIDE; row++) {
      drawKnots(row, seed);
    }
    // The brightest parts get least.
    for (int level = 0; level < strengthByLevel.length; level++) {
      strengthByLevel[level] = Math.min(1, (215 - level) / 70f + 0.2f);
    }
    fine = new Octave(3, 0, 0);
    coarse = new Octave(11, 977, 311);
  }

  static void add(byte[] luma, int width, int height, long seed) {
    Grain grain = new Grain(width, seed);
    for (int y = 0; y < height; y++) {
      grain.roughen(luma, y * width, grain.fine.row(y), grain.coarse.row(y));
    }
  }

  private void drawKnots(int row, long seed) {
    for (int i = row * SIDE; i < (row + 1) * SIDE; i++) {
      knots[i] = (float) Noise.normal(seed, i);
    }
  }

  private void roughen(byte[] luma, int start, float[] fineRow, float[] coarseRow) {
    for (int x = 0; x < width; x++) {
      int level = luma[start + x] & 0xff;
      float change = (3 * fineRow[x] + 2.5f * coarseRow[x]) * strengthByLevel[level];
      // Most of this runs before the optimising compiler has seen it, when each call is dear.
      int rough = (int) (level + 0.5 + change);
      luma[start + x] = (byte) (rough < BLACK ? BLACK : rough > WHITE ? WHITE : rough);
    }
  }

  /** The knots, laid {@code cell} pixels apart and joined by straight lines, row after row. */
  private final class Octave {
    private final int cell;
    private final int left;
    private final int top;
    private final float[] values = new float[width];
    private float[] upper = new float[width];
    private float[] lower = new float[width];

    Octave(int cell, int left, int top) {
      this.cell = cell;
      this.left = left;
      this.top = top;
      join(top / cell, lower);
    }

    /** Rows must be asked for in order from 0. The array is reused. */
    float[] row(int y) {
      int down = (top + y) % cell;
      if (y == 0 || down == 0) {
        float[] spare = upper;
        upper = lower;
        lower = spare;
        join((top + y) / cell + 1, lower);
      }
      for (int x = 0; x < values.length; x++) {
        values[x] = upper[x] + (lower[x] - upper[x]) * down / cell;
      }
      return values;
    }

    private void join(int knotRow, float[] line) {
      int start = knotRow % SIDE * SIDE;
      int column = left / cell;
      int across = left % cell;
      for (int x = 0; x < line.length; x++) {
        float from = knots[start + (column & (SIDE - 1))];
        float to = knots[start + ((column + 1) & (SIDE - 1))];
        line[x] = from + (to - from) * ((float) across / cell);
        if (++across == cell) {
          across = 0;
          column++;
        }
      }
    }
  }
}
