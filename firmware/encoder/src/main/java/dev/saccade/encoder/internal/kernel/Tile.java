package dev.saccade.encoder.internal.kernel;

/**
 * The layout of one macroblock's samples: 16 rows of luma, then 8 rows that hold Cb on the left and
 * Cr on the right. That makes six 8x8 quadrants at one stride, so one kernel serves every plane.
 */
public final class Tile {
  public static final int STRIDE = 16;
  public static final int CHROMA = 16 * STRIDE;
  public static final int SIZE = 24 * STRIDE;

  private Tile() {}

  /** Where a quadrant starts: 0 to 3 are luma in raster order, 4 is Cb and 5 is Cr. */
  public static int quadrant(int index) {
    return (index >> 1) * 8 * STRIDE + (index & 1) * 8;
  }
}
