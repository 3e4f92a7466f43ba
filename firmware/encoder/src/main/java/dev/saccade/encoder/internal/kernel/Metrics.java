package dev.saccade.encoder.internal.kernel;

/** Block comparisons. The source is part of a {@link Tile}; heights are 8 or 16. */
public interface Metrics {
  /** The sum of absolute differences of a block 16 wide. */
  int sad16(byte[] source, int at, byte[] other, int otherAt, int stride, int height);

  /** As {@link #sad16} of 16 rows, from the even ones alone, doubled. */
  int roughSad16(byte[] source, int at, byte[] other, int otherAt, int stride);

  /** The sum of absolute differences of a block 8 wide. */
  int sad8(byte[] source, int at, byte[] other, int otherAt, int stride, int height);

  /** As {@link #sad16}, against the rounded mean of two blocks: a quarter-pixel position. */
  int sadToMean16(
      byte[] source, int at, byte[] other, int first, int second, int stride, int height);

  /** Half the sum of the absolute 4x4 Hadamard coefficients of the difference, 16 wide. */
  int satd16(byte[] source, int at, byte[] other, int otherAt, int stride, int height);

  /** As {@link #satd16}, 8 wide. */
  int satd8(byte[] source, int at, byte[] other, int otherAt, int stride, int height);

  /**
   * The squared error of two whole tiles. Quadrant q's is the sum of entries 2q and 2q + 1.
   *
   * @return the luma's SAD, which comes almost free
   */
  int squaredErrors(byte[] source, int at, byte[] prediction, int[] halves);

  /**
   * Compares a tile with one place in a picture, whose chroma is interleaved CbCr.
   *
   * @return the whole squared error in the low half, and the luma's SAD in the high half
   */
  long errorAt(
      byte[] source, int at, byte[] luma, int lumaAt, byte[] chroma, int chromaAt, int stride);

  /**
   * A tile's own samples, by half quadrants as in {@link #squaredErrors}: the sums of their squares
   * in entries 0 to 11, and their plain sums in 12 to 23.
   */
  void moments(byte[] source, int at, int[] halves);
}
