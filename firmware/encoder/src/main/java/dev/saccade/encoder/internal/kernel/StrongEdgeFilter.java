package dev.saccade.encoder.internal.kernel;

/**
 * The deblocking filter for strength 4 (8.7.2.4), across an edge at one sample. Only the borders of
 * intra macroblocks take it, too few to repay a vector twin's compilation.
 */
public final class StrongEdgeFilter {
  private StrongEdgeFilter() {}

  /** Whether the step at an edge is small enough to be the quantiser's and not the scene's. */
  static boolean isBlockEdge(byte[] plane, int at, int across, int alpha, int beta) {
    int p0 = plane[at - across] & 255;
    int q0 = plane[at] & 255;
    return Math.abs(p0 - q0) < alpha
        && Math.abs((plane[at - 2 * across] & 255) - p0) < beta
        && Math.abs((plane[at + across] & 255) - q0) < beta;
  }

  /** Filters across the edge before {@code at}. */
  public static void filter(byte[] plane, int at, int across, int alpha, int beta, boolean luma) {
    if (!isBlockEdge(plane, at, across, alpha, beta)) {
      return;
    }
    int p0 = plane[at - across] & 255;
    int p1 = plane[at - 2 * across] & 255;
    int q0 = plane[at] & 255;
    int q1 = plane[at + across] & 255;
    int flatBelow = luma && Math.abs(p0 - q0) < (alpha >> 2) + 2 ? beta : 0;
    side(plane, at - across, -across, q0, q1, flatBelow);
    side(plane, at, across, p0, p1, flatBelow);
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
      plane[at] = (byte) ((2 * p1 + p0 + q1 + 2) >> 2);
    }
  }
}
