package dev.saccade.motion.internal.flow;

/** A picture's size, and its macroblocks in raster order. */
public record Grid(int width, int height) {
  /** A macroblock's side in pixels. */
  public static final int BLOCK = 16;

  private static final int SAMPLED_BLOCKS = 500;

  public int columns() {
    return (width + BLOCK - 1) / BLOCK;
  }

  public int rows() {
    return (height + BLOCK - 1) / BLOCK;
  }

  public int blocks() {
    return columns() * rows();
  }

  /** The stride through the macroblocks that gives a fair sample of a few hundred. */
  public int sampleStep() {
    int step = Math.max(1, blocks() / SAMPLED_BLOCKS);
    while (step > 1 && columns() % step == 0) {
      step++; // Or the same few columns would be met in every row.
    }
    return step;
  }

  /** How far right of the picture's centre a column's centre is, in pixels. */
  public int x(int column) {
    return column * BLOCK + BLOCK / 2 - width / 2;
  }

  /** How far below the picture's centre a row's centre is, in pixels. */
  public int y(int row) {
    return row * BLOCK + BLOCK / 2 - height / 2;
  }
}
