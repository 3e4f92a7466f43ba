package dev.saccade.encoder.internal.kernel;

/** Sample movers and filters (8.4.2.2). Blocks are 16 bytes wide unless stated. */
public interface Interpolation {
  /** The log of the width of the patch that {@link #halfPixels} fills. */
  int PATCH_SHIFT = 6;

  int PATCH_WIDTH = 1 << PATCH_SHIFT;

  int PATCH_HEIGHT = 16;

  /** The length of {@link #halfPixels}'s scratch array. */
  int PATCH_SCRATCH = 2 * PATCH_WIDTH * (PATCH_HEIGHT + 5);

  /** Copies 8 or 16 rows into a tile. */
  void copy(byte[] in, int from, int stride, byte[] tile, int to, int height);

  /** Copies four lines of so many blocks side by side, each block into the next tile. */
  void spread(byte[] in, int from, int stride, byte[] tiles, int to, int count);

  /** As {@link #spread}, of blocks 8 wide. */
  void spreadChroma(byte[] in, int from, int stride, byte[] tiles, int to, int count);

  /** Writes the rounded mean of two blocks into a tile. */
  void mean(byte[] a, int aAt, byte[] b, int bAt, int stride, byte[] tile, int to, int height);

  /** Predicts from interleaved CbCr into a tile's chroma rows, at an offset in eighths. */
  void chroma(byte[] in, int from, int stride, int dx, int dy, byte[] tile, int to, int height);

  /** Writes a tile into a picture, whose chroma is interleaved CbCr. */
  void store(byte[] tile, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride);

  /**
   * Fills one patch of the three planes that follow the full-pixel plane in {@code planes}: half a
   * pixel to the right, half a pixel down, and both. It may fill some rows next to the patch too.
   */
  void halfPixels(byte[] planes, int at, int stride, int planeSize, short[] scratch);

  /**
   * Fills 8 samples of so many rows of a tile with a slope in 32nds, which starts at {@code first}.
   * No value on it may pass 16 bits.
   */
  void ramp(int first, int across, int down, byte[] tile, int to, int height);

  /** Halves a tile's luma each way, to 8x8. */
  void downscale(byte[] tile, int at, byte[] out, int to, int stride);
}
