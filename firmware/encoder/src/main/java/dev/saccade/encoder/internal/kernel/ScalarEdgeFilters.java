package dev.saccade.encoder.internal.kernel;

/** The deblocking filter, a sample at a time. */
final class ScalarEdgeFilters implements EdgeFilters {
  @Override
  public void luma(
      byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt) {
    for (int i = at; i < at + 8; i++) {
      int clip = clips[clipsAt + i - at] - 1;
      if (clip >= 0 && StrongEdgeFilter.isBlockEdge(plane, i, stride, alpha, beta)) {
        int step = step(plane, i, stride);
        int middle = ((plane[i - stride] & 255) + (plane[i] & 255) + 1) >> 1;
        int limit =
            clip
                + smoothSecond(plane, i - stride, -stride, middle, beta, clip)
                + smoothSecond(plane, i, stride, middle, beta, clip);
        close(plane, i, stride, Math.clamp(step, -limit, limit));
      }
    }
  }

  @Override
  public void chroma(
      byte[] plane, int at, int stride, int alpha, int beta, byte[] clips, int clipsAt) {
    for (int i = at; i < at + 8; i++) {
      int limit = clips[clipsAt + i - at];
      if (StrongEdgeFilter.isBlockEdge(plane, i, stride, alpha, beta)) {
        close(plane, i, stride, Math.clamp(step(plane, i, stride), -limit, limit));
      }
    }
  }

  private static int step(byte[] plane, int at, int stride) {
    int inner = (plane[at] & 255) - (plane[at - stride] & 255);
    return (4 * inner + (plane[at - 2 * stride] & 255) - (plane[at + stride] & 255) + 4) >> 3;
  }

  private static void close(byte[] plane, int at, int stride, int delta) {
    plane[at - stride] = Bytes.clip((plane[at - stride] & 255) + delta);
    plane[at] = Bytes.clip((plane[at] & 255) - delta);
  }

  /** Filters the second sample from the edge where that side is flat; returns 1 if it was. */
  private static int smoothSecond(
      byte[] plane, int first, int away, int middle, int beta, int clip) {
    int second = plane[first + away] & 255;
    int third = plane[first + 2 * away] & 255;
    if (Math.abs(third - (plane[first] & 255)) >= beta) {
      return 0;
    }
    plane[first + away] =
        (byte) (second + Math.clamp(((third + middle) >> 1) - second, -clip, clip));
    return 1;
  }
}
