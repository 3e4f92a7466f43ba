package dev.saccade.encoder.internal.kernel;

/**
 * The deblocking filter (8.7.2) on sixteen bytes along a horizontal edge; {@code at} is the first
 * below it. {@code strengths} has a byte for each run of four, and {@code clips} holds tc0 + 1 in
 * the byte of each strength from 1 to 3. A vertical edge is turned first, into rows of {@link
 * Tile#STRIDE}.
 */
public interface EdgeFilters {
  void luma(byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips);

  void chroma(byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips);

  /** Strength 4, on eight samples. */
  void strong(byte[] plane, int at, int stride, int alpha, int beta);

  /** Strength 4 in chroma. */
  void strongChroma(byte[] plane, int at, int stride, int alpha, int beta);

  /** Copies 16 rows of 8 samples into 8 rows of 16. It reads 8 more bytes on either side. */
  void turnLuma(byte[] plane, int at, int stride, byte[] turned);

  /** Undoes {@link #turnLuma}, and spoils {@code turned}. */
  void turnLumaBack(byte[] turned, byte[] plane, int at, int stride);

  /** Copies 8 rows of 4 CbCr pairs into 4 rows of 8, and reads as far as {@link #turnLuma}. */
  void turnChroma(byte[] plane, int at, int stride, byte[] turned);

  void turnChromaBack(byte[] turned, byte[] plane, int at, int stride);
}
