package dev.saccade.encoder.internal.kernel;

/** Sample movers and filters (8.4.2.2). Blocks are 16 bytes wide unless stated. */
public interface Interpolation {
  /** The log of the width of the patch that {@link #halfPixels} fills. */
  int PATCH_SHIFT = 6;

  int PATCH_WIDTH = 1 << PATCH_SHIFT;

  int PATCH_HEIGHT = 16;

  /** The length of {@link #halfPixels}'s scratch array. */
  int PATCH_SCRATCH = PATCH_WIDTH * (PATCH_HEIGHT + 5);

  /** Copies an even number of rows. */
  void copy(byte[] in, int from, int inStride, byte[] out, int to, int outStride, int height);

  /** Writes the rounded mean of two blocks into a tile. */
  void mean(byte[] a, int aAt, byte[] b, int bAt, int stride, byte[] tile, int to, int height);

  /** Predicts from interleaved CbCr into a tile's chroma rows, at an offset in eighths. */
  void chroma(byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height);

  /** Writes a tile's chroma rows as interleaved CbCr. */
  void interleave(byte[] tile, byte[] out, int to, int stride);

  /**
   * Fills one patch of the three planes that follow the full-pixel plane in {@code planes}: half a
   * pixel to the right, half a pixel down, and both. It may fill some rows next to the patch too.
   */
  void halfPixels(byte[] planes, int at, int stride, int planeSize, short[] scratch);

  /** Halves a tile's luma each way, to 8x8. */
  void downscale(byte[] tile, int at, byte[] out, int to, int stride);
}
