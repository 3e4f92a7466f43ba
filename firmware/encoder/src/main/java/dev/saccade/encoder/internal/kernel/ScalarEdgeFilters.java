package dev.saccade.encoder.internal.kernel;

/** The deblocking filter, a sample at a time. */
final class ScalarEdgeFilters implements EdgeFilters {
  @Override
  public void luma(
      byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips) {
    for (int i = at; i < at + 16; i++) {
      int clip = clipOf(i - at, strengths, clips) - 1;
      if (clip >= 0 && isBlockEdge(plane, i, stride, alpha, beta)) {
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
      byte[] plane, int at, int stride, int alpha, int beta, int strengths, int clips) {
    for (int i = at; i < at + 16; i++) {
      int limit = clipOf(i - at, strengths, clips);
      if (isBlockEdge(plane, i, stride, alpha, beta)) {
        close(plane, i, stride, Math.clamp(step(plane, i, stride), -limit, limit));
      }
    }
  }

  @Override
  public void strong(byte[] plane, int at, int stride, int alpha, int beta) {
    for (int i = at; i < at + 8; i++) {
      if (isBlockEdge(plane, i, stride, alpha, beta)) {
        int p0 = plane[i - stride] & 255;
        int p1 = plane[i - 2 * stride] & 255;
        int q0 = plane[i] & 255;
        int q1 = plane[i + stride] & 255;
        int flatBelow = Math.abs(p0 - q0) < (alpha >> 2) + 2 ? beta : 0;
        side(plane, i - stride, -stride, q0, q1, flatBelow);
        side(plane, i, stride, p0, p1, flatBelow);
      }
    }
  }

  @Override
  public void strongChroma(byte[] plane, int at, int stride, int alpha, int beta) {
    for (int i = at; i < at + 16; i++) {
      if (isBlockEdge(plane, i, stride, alpha, beta)) {
        int p1 = plane[i - 2 * stride] & 255;
        int q1 = plane[i + stride] & 255;
        plane[i - stride] = gentle(plane[i - stride] & 255, p1, q1);
        plane[i] = gentle(plane[i] & 255, q1, p1);
      }
    }
  }

  @Override
  public void turnLuma(byte[] plane, int at, int stride, byte[] turned) {
    for (int i = 0; i < 8 * Tile.STRIDE; i++) {
      turned[i] = plane[at + (i & 15) * stride + (i >> 4)];
    }
  }

  @Override
  public void turnLumaBack(byte[] turned, byte[] plane, int at, int stride) {
    for (int i = 0; i < 8 * Tile.STRIDE; i++) {
      plane[at + (i & 15) * stride + (i >> 4)] = turned[i];
    }
  }

  @Override
  public void turnChroma(byte[] plane, int at, int stride, byte[] turned) {
    for (int i = 0; i < 4 * Tile.STRIDE; i++) {
      turned[i] = plane[at + chromaPlace(i, stride)];
    }
  }

  @Override
  public void turnChromaBack(byte[] turned, byte[] plane, int at, int stride) {
    for (int i = 0; i < 4 * Tile.STRIDE; i++) {
      plane[at + chromaPlace(i, stride)] = turned[i];
    }
  }

  private static int chromaPlace(int turned, int stride) {
    return ((turned >> 1) & 7) * stride + 2 * (turned >> 4) + (turned & 1);
  }

  private static int clipOf(int sample, int strengths, int clips) {
    int strength = (strengths >> (8 * (sample >> 2))) & 3;
    return (clips >> (8 * strength)) & 255;
  }

  private static byte gentle(int p0, int p1, int q1) {
    return (byte) ((2 * p1 + p0 + q1 + 2) >> 2);
  }

  private static void side(byte[] plane, int at, int away, int q0, int q1, int flatBelow) {
    int p0 = plane[at] & 255;
    int p1 = plane[at + away] & 255;
    int p2 = plane[at + 2 * away] & 255;
    if (Math.abs(p2 - p0) < flatBelow) {
      int p3 = plane[at + 3 * away] & 255;
      int core = p1 + p0 + q0;
      plane[at] = (byte) ((p2 + 2 * core + q1 + 4) >> 3);
      plane[at + away] = (byte) ((p2 + core + 2) >> 2);
      plane[at + 2 * away] = (byte) ((2 * p3 + 3 * p2 + core + 4) >> 3);
    } else {
      plane[at] = gentle(p0, p1, q1);
    }
  }

  /** Whether the step at an edge is small enough to be the quantiser's and not the scene's. */
  private static boolean isBlockEdge(byte[] plane, int at, int across, int alpha, int beta) {
    int p0 = plane[at - across] & 255;
    int q0 = plane[at] & 255;
    return Math.abs(p0 - q0) < alpha
        && Math.abs((plane[at - 2 * across] & 255) - p0) < beta
        && Math.abs((plane[at + across] & 255) - q0) < beta;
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
