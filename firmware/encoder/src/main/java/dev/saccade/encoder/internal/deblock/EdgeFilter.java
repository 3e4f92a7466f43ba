package dev.saccade.encoder.internal.deblock;

import dev.saccade.encoder.internal.kernel.Bytes;
import dev.saccade.encoder.internal.kernel.EdgeFilters;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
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

  /** For each QP, tc0 + 1 in the byte of each strength, and 0 in that of strength 0. */
  private static final int[] CLIPS = new int[ALPHA.length];

  static {
    for (int i = 0; i < CLIPS.length; i++) {
      CLIPS[i] = (TC0[0][i] + 1) << 8 | (TC0[1][i] + 1) << 16 | (TC0[2][i] + 1) << 24;
    }
  }

  private final Slice slice;
  private final Neighbours at;
  private final byte[] turned = new byte[64];
  private final byte[] clips = new byte[16];

  EdgeFilter(Slice slice, Neighbours at) {
    this.slice = slice;
    this.at = at;
  }

  /** Edges are numbered 0 to 3 from the left or the top; chroma has only the even ones. */
  void filter(boolean vertical, int edge, int strengths, int qp, int qpBefore) {
    ReferencePicture picture = slice.picture;
    int x = at.column * 16 + (vertical ? 4 * edge : 0);
    int y = at.row * 16 + (vertical ? 0 : 4 * edge);
    int index = index(qp, qpBefore);
    if (index >= 0) {
      luma(picture.luma, picture.lumaAt(x, y), picture.stride, vertical, strengths, index);
    }
    if ((edge & 1) == 0) {
      index = index(Qp.chroma(qp), Qp.chroma(qpBefore));
      if (index >= 0) {
        chroma(
            picture.chroma,
            picture.chromaAt(x >> 1, y >> 1),
            picture.stride,
            vertical,
            strengths,
            index);
      }
    }
  }

  private static int index(int qp, int qpBefore) {
    return Math.min(((qp + qpBefore + 1) >> 1) + Qp.FILTER_OFFSET, Qp.MAX) - FIRST_QP;
  }

  /** The clips of two neighbouring runs, each repeated over four bytes. */
  private static long clipsOfTwo(int strengths, int index) {
    long first = CLIPS[index] >> (8 * (strengths & 3)) & 255;
    long second = CLIPS[index] >> (8 * (strengths >> 8 & 3)) & 255;
    return (first | second << 32) * 0x01010101;
  }

  private void luma(
      byte[] plane, int start, int stride, boolean vertical, int strengths, int index) {
    int alpha = ALPHA[index];
    int beta = BETA[index];
    int along = vertical ? stride : 1;
    EdgeFilters kernels = slice.kernels.edgeFilters();
    if ((strengths & 4) != 0) {
      for (int half = start; half <= start + 8 * along; half += 8 * along) {
        if (vertical) {
          Transposition.turn(plane, half - 4, stride, turned, 0, 8);
          kernels.strong(turned, 32, 8, alpha, beta, (alpha >> 2) + 2);
          Transposition.turn(turned, 0, 8, plane, half - 4, stride);
        } else {
          kernels.strong(plane, half, stride, alpha, beta, (alpha >> 2) + 2);
        }
      }
      return;
    }
    for (; strengths != 0; strengths >>>= 16, start += 8 * along) {
      if ((strengths & 0xFFFF) == 0) {
        continue;
      }
      Bytes.put8(clips, 0, clipsOfTwo(strengths, index));
      if (vertical) {
        Transposition.turn(plane, start - 4, stride, turned, 0, 8);
        kernels.luma(turned, 32, 8, alpha, beta, clips, 0);
        Transposition.turnBack(turned, plane, start - 4, stride);
      } else {
        kernels.luma(plane, start, stride, alpha, beta, clips, 0);
      }
    }
  }

  private void chroma(
      byte[] plane, int start, int stride, boolean vertical, int strengths, int index) {
    int alpha = ALPHA[index];
    int beta = BETA[index];
    EdgeFilters kernels = slice.kernels.edgeFilters();
    if ((strengths & 4) != 0) {
      if (vertical) {
        Transposition.turn(plane, start - 4, stride, turned, 0, 8);
        kernels.strongChroma(turned, 32, 16, alpha, beta);
        Transposition.turnBack(turned, plane, start - 4, stride);
      } else {
        kernels.strongChroma(plane, start, stride, alpha, beta);
      }
      return;
    }
    long first = clipsOfTwo(strengths, index);
    long second = clipsOfTwo(strengths >>> 16, index);
    if (vertical) {
      // Turned, the lines alternate between Cb and Cr, and a run is two samples long.
      Bytes.put8(clips, 0, (first >>> 16 & 0xFFFFFFFFL) | second >>> 16 << 32);
      Transposition.turn(plane, start - 4, stride, turned, 0, 8);
      kernels.chroma(turned, 32, 16, alpha, beta, clips, 0);
      kernels.chroma(turned, 40, 16, alpha, beta, clips, 0);
      Transposition.turnBack(turned, plane, start - 4, stride);
    } else {
      Bytes.put8(clips, 0, first);
      Bytes.put8(clips, 8, second);
      kernels.chroma(plane, start, stride, alpha, beta, clips, 0);
      kernels.chroma(plane, start + 8, stride, alpha, beta, clips, 8);
    }
  }
}
