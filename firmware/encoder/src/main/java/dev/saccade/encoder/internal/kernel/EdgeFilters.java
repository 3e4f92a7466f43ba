package dev.saccade.encoder.internal.kernel;

/**
 * The deblocking filter (8.7.2) on eight samples along a horizontal edge; {@code at} is the first
 * sample below it. For strengths 1 to 3, {@code clips} holds tc0 + 1 for each sample from {@code
 * clipsAt}, with 0 where the strength is 0.
 */
public interface EdgeFilters {
  void luma(byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt);

  void chroma(byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt);

  /** Strength 4. A flat side is smoothed three deep where the step is under {@code smallStep}. */
  void strong(byte[] plane, int at, int stride, int alpha, int beta, int smallStep);

  /** Strength 4 in chroma, on sixteen samples. */
  void strongChroma(byte[] plane, int at, int stride, int alpha, int beta);
}
