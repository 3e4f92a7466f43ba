package dev.saccade.encoder.internal.deblock;

import static dev.saccade.encoder.internal.kernel.Tile.STRIDE;

import dev.saccade.encoder.internal.kernel.EdgeFilters;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Slice;

/** Filters one edge of a macroblock in all planes. A vertical edge is turned for the kernels. */
final class EdgeFilter {
  /** Nothing is filtered below this QP, where the tables start. */
  private static final int FIRST_QP = 16;

  /** Table 8-16. */
  private static final int[] ALPHA = {
    4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90,
    101, 113, 127, 144, 162, 182, 203, 226, 255, 255
  };

  private static final int[] BETA = {
    2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14,
    15, 15, 16, 16, 17, 17, 18, 18
  };

  /** Table 8-17: tc0 for strengths 1, 2 and 3. */
  private static final int[][] TC0 = {
    {
      0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7,
      8, 9, 10, 11, 13
    },
    {
      0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 8, 10,
      11, 12, 13, 15, 17
    },
    {
      0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, 9, 10, 11, 13,
      14, 16, 18, 20, 23, 25
    }
  };

  /**
   * By the mean QP across an edge: alpha, beta from bit 8, and from bit 32 the clips as the kernels
   * take them. It is 0 where nothing is filtered.
   */
  private static final long[] LIMITS = new long[64];

  /** Where the edge lies in the turned rows. */
  private static final int LUMA_EDGE = 4 * STRIDE;

  private static final int CHROMA_EDGE = 2 * STRIDE;

  static {
    for (int qp = FIRST_QP - Qp.FILTER_OFFSET; qp <= Qp.MAX; qp++) {
      int i = Math.min(qp + Qp.FILTER_OFFSET, Qp.MAX) - FIRST_QP;
      int clips = (TC0[0][i] + 1) << 8 | (TC0[1][i] + 1) << 16 | (TC0[2][i] + 1) << 24;
      LIMITS[qp] = (long) clips << 32 | BETA[i] << 8 | ALPHA[i];
    }
  }

  private final Slice slice;
  private final byte[] turned = new byte[8 * STRIDE];
  private EdgeFilters kernels;
  private byte[] luma = {};
  private byte[] chroma = {};
  private int stride;
  private int lumaRow;
  private int chromaRow;

  EdgeFilter(Slice slice) {
    this.slice = slice;
    kernels = slice.kernels.edgeFilters();
  }

  void startRow(int row) {
    kernels = slice.kernels.edgeFilters();
    luma = slice.picture.luma;
    chroma = slice.picture.chroma;
    stride = slice.picture.stride;
    lumaRow = slice.picture.lumaAt(0, row * 16);
    chromaRow = slice.picture.chromaAt(0, row * 8);
  }

  /** Edges are numbered 0 to 3 from the left or the top; chroma has only the even ones. */
  void filterVertical(int column, int edge, int strengths, int qp, int qpBefore) {
    int x = column * 16 + 4 * edge - 4;
    long limits = limits(qp, qpBefore);
    if (limits != 0) {
      kernels.turnLuma(luma, lumaRow + x, stride, turned);
      filterLuma(turned, LUMA_EDGE, STRIDE, strengths, limits);
      kernels.turnLumaBack(turned, luma, lumaRow + x, stride);
    }
    limits = chromaLimits(edge, qp, qpBefore);
    if (limits != 0) {
      kernels.turnChroma(chroma, chromaRow + x, stride, turned);
      filterChroma(turned, CHROMA_EDGE, STRIDE, strengths, limits);
      kernels.turnChromaBack(turned, chroma, chromaRow + x, stride);
    }
  }

  void filterHorizontal(int column, int edge, int strengths, int qp, int qpBefore) {
    long limits = limits(qp, qpBefore);
    if (limits != 0) {
      filterLuma(luma, lumaRow + column * 16 + 4 * edge * stride, stride, strengths, limits);
    }
    limits = chromaLimits(edge, qp, qpBefore);
    if (limits != 0) {
      filterChroma(chroma, chromaRow + column * 16 + 2 * edge * stride, stride, strengths, limits);
    }
  }

  private static long limits(int qp, int qpBefore) {
    return LIMITS[((qp + qpBefore + 1) >> 1) & 63];
  }

  private static long chromaLimits(int edge, int qp, int qpBefore) {
    return (edge & 1) == 0 ? limits(Qp.chroma(qp), Qp.chroma(qpBefore)) : 0;
  }

  private void filterLuma(byte[] plane, int at, int step, int strengths, long limits) {
    int alpha = (int) limits & 255;
    int beta = (int) limits >> 8;
    if ((strengths & 4) == 0) {
      kernels.luma(plane, at, step, alpha, beta, strengths, (int) (limits >> 32));
    } else {
      kernels.strong(plane, at, step, alpha, beta);
      kernels.strong(plane, at + 8, step, alpha, beta);
    }
  }

  private void filterChroma(byte[] plane, int at, int step, int strengths, long limits) {
    int alpha = (int) limits & 255;
    int beta = (int) limits >> 8;
    if ((strengths & 4) == 0) {
      kernels.chroma(plane, at, step, alpha, beta, strengths, (int) (limits >> 32));
    } else {
      kernels.strongChroma(plane, at, step, alpha, beta);
    }
  }
}
