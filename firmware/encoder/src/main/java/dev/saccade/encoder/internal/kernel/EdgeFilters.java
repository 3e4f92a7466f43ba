package dev.saccade.encoder.internal.kernel;

/**
 * The deblocking filter for strengths 1 to 3 (8.7.2.3), on eight samples along a horizontal edge;
 * {@code at} is the first sample below it. {@code clips} holds tc0 + 1 for each sample from {@code
 * clipsAt}, with 0 where the strength is 0.
 */
public interface EdgeFilters {
  void luma(byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt);

  void chroma(byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt);
}
